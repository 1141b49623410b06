#include "web/http/content_coding.hpp"

#define ZLIB_CONST
#include <brotli/decode.h>
#include <zlib.h>
#include <zstd.h>

#include <memory>
#include <vector>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

using Outcome = DecodedContent::Outcome;

constexpr size_t kChunkBytes = 65'536;
constexpr int kGzipOrZlibHeader = MAX_WBITS + 32;
constexpr int kNoHeader = -MAX_WBITS;

/// What one call of a decoder did.
struct Progress {
    enum class State : uint8_t { Going, Ended, Failed };

    State state;
    size_t read;
    size_t written;
};

using State = Progress::State;

/// Some servers pad a stream.
bool is_padding(std::string_view rest) {
    return rest.find_first_not_of(std::string_view("\0\r\n ", 4)) == std::string_view::npos;
}

/// Calls `step` with the unread input and a buffer of kChunkBytes until the input is used up. A stream that
/// has ended may be followed by another.
template <class Step>
DecodedContent decode_with(std::string_view input, size_t max_bytes, const Step& step) {
    std::string bytes;
    std::vector<uint8_t> chunk(kChunkBytes);
    for (;;) {
        const Progress progress = step(input, chunk.data());
        if (progress.state == State::Failed) return {Outcome::Damaged};
        if (bytes.size() + progress.written > max_bytes) return {Outcome::TooLarge};
        bytes.append(reinterpret_cast<const char*>(chunk.data()), progress.written);
        input.remove_prefix(progress.read);
        if (progress.state == State::Ended && is_padding(input)) return {Outcome::Whole, std::move(bytes)};
        if (progress.read + progress.written == 0) return {input.empty() ? Outcome::Cut : Outcome::Damaged};
    }
}

const uint8_t* bytes_of(std::string_view text) {
    return reinterpret_cast<const uint8_t*>(text.data());
}

DecodedContent inflated(std::string_view body, size_t max_bytes, int window_bits) {
    z_stream stream{};
    if (inflateInit2(&stream, window_bits) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
    return decode_with(body, max_bytes, [&](std::string_view input, uint8_t* output) {
        stream.next_in = bytes_of(input);
        stream.avail_in = static_cast<uInt>(input.size());
        stream.next_out = output;
        stream.avail_out = kChunkBytes;
        const int status = inflate(&stream, Z_NO_FLUSH);
        Progress progress{State::Going, input.size() - stream.avail_in, kChunkBytes - stream.avail_out};
        if (status != Z_OK && status != Z_BUF_ERROR)
            progress.state =
                status == Z_STREAM_END && inflateReset(&stream) == Z_OK ? State::Ended : State::Failed;
        return progress;
    });
}

DecodedContent from_brotli(std::string_view body, size_t max_bytes) {
    const std::unique_ptr<BrotliDecoderState, void (*)(BrotliDecoderState*)> decoder(
        BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance);
    if (!decoder) throw std::bad_alloc();
    return decode_with(body, max_bytes, [&](std::string_view input, uint8_t* output) {
        const uint8_t* next = bytes_of(input);
        size_t unread = input.size();
        size_t room = kChunkBytes;
        const BrotliDecoderResult result =
            BrotliDecoderDecompressStream(decoder.get(), &unread, &next, &room, &output, nullptr);
        Progress progress{State::Going, input.size() - unread, kChunkBytes - room};
        if (result == BROTLI_DECODER_RESULT_SUCCESS) progress.state = State::Ended;
        if (result == BROTLI_DECODER_RESULT_ERROR) progress.state = State::Failed;
        return progress;
    });
}

DecodedContent from_zstd(std::string_view body, size_t max_bytes) {
    const std::unique_ptr<ZSTD_DCtx, size_t (*)(ZSTD_DCtx*)> decoder(ZSTD_createDCtx(), ZSTD_freeDCtx);
    if (!decoder) throw std::bad_alloc();
    return decode_with(body, max_bytes, [&](std::string_view input, void* output) {
        ZSTD_inBuffer in{input.data(), input.size(), 0};
        ZSTD_outBuffer out{output, kChunkBytes, 0};
        const size_t left = ZSTD_decompressStream(decoder.get(), &out, &in);
        Progress progress{left == 0 ? State::Ended : State::Going, in.pos, out.pos};
        if (ZSTD_isError(left) != 0) progress.state = State::Failed;
        return progress;
    });
}

DecodedContent undo(const std::string& coding, std::string body, size_t max_bytes) {
    if (body.empty() || coding.empty() || has_word("identity none", coding))
        return {Outcome::Whole, std::move(body)};
    if (coding == "br") return from_brotli(body, max_bytes);
    if (coding == "zstd") return from_zstd(body, max_bytes);
    if (!has_word("gzip x-gzip deflate", coding)) return {Outcome::UnknownCoding};
    DecodedContent content = inflated(body, max_bytes, kGzipOrZlibHeader);
    // Some servers send "deflate" without the zlib header that it should have.
    if (coding == "deflate" && content.outcome == Outcome::Damaged)
        return inflated(body, max_bytes, kNoHeader);
    return content;
}

}  // namespace

DecodedContent decode_content(std::string body, std::string_view codings, size_t max_bytes) {
    constexpr size_t kMaxCodings = 5;
    const std::vector<std::string_view> applied = split(codings, ',');
    if (applied.size() > kMaxCodings) return {Outcome::UnknownCoding};
    DecodedContent content{Outcome::Whole, std::move(body)};
    for (size_t i = applied.size(); i > 0 && content.outcome == Outcome::Whole; --i)
        content = undo(folded(trimmed(applied[i - 1])), std::move(content.bytes), max_bytes);
    return content;
}

}  // namespace formsql
