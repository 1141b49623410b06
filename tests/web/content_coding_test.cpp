// Tests that a compressed body is read whole or not at all.

#include "web/http/content_coding.hpp"

#include <brotli/encode.h>
#include <zlib.h>
#include <zstd.h>

#include <random>

#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

using Outcome = DecodedContent::Outcome;

constexpr size_t kRoomy = 1'000'000;

size_t deflate_into(std::string text, std::vector<uint8_t>& packed, int window_bits) {
    z_stream stream{};
    deflateInit2(&stream, 1, Z_DEFLATED, window_bits, 8, Z_DEFAULT_STRATEGY);
    stream.next_in = reinterpret_cast<uint8_t*>(text.data());
    stream.avail_in = static_cast<uInt>(text.size());
    stream.next_out = packed.data();
    stream.avail_out = static_cast<uInt>(packed.size());
    deflate(&stream, Z_FINISH);
    deflateEnd(&stream);
    return stream.total_out;
}

/// "raw" is deflate with no header.
std::string compressed(const std::string& text, const std::string& coding) {
    std::vector<uint8_t> packed(text.size() + 1000);
    size_t size = packed.size();
    if (coding == "br") {
        BrotliEncoderCompress(2, BROTLI_DEFAULT_WINDOW, BROTLI_MODE_TEXT, text.size(),
                              reinterpret_cast<const uint8_t*>(text.data()), &size, packed.data());
    } else if (coding == "zstd") {
        size = ZSTD_compress(packed.data(), size, text.data(), text.size(), 1);
    } else {
        const int header = coding == "gzip" ? 16 : 0;
        size = deflate_into(text, packed, coding == "raw" ? -MAX_WBITS : MAX_WBITS + header);
    }
    return {reinterpret_cast<const char*>(packed.data()), size};
}

TEST(ContentCodings, AStreamCutAnywhereIsNotWhole) {
    std::mt19937_64 random(test_seed());
    std::string text;
    while (text.size() < 200'000) text += std::to_string(random() % 1000) + "\n";
    for (const std::string coding : {"gzip", "deflate", "br", "zstd"}) {
        const std::string packed = compressed(text, coding);
        EXPECT_TRUE(decode_content(packed, coding, kRoomy).bytes == text) << coding;
        EXPECT_EQ(decode_content(packed, coding, text.size() - 1).outcome, Outcome::TooLarge) << coding;
        for (const size_t size : {packed.size() - 1, 1 + random() % (packed.size() - 1), size_t{1}})
            EXPECT_EQ(decode_content(packed.substr(0, size), coding, kRoomy).outcome, Outcome::Cut) << coding;
        EXPECT_NE(decode_content(packed + "a warning", coding, kRoomy).outcome, Outcome::Whole) << coding;
    }
}

TEST(ContentCodings, AreReadAsServersSendThem) {
    EXPECT_EQ(decode_content(compressed("a", "gzip") + compressed("b", "gzip") + "\n", "GZIP", kRoomy).bytes,
              "ab");
    EXPECT_EQ(decode_content(compressed("abc", "raw"), "deflate", kRoomy).bytes, "abc");
    EXPECT_EQ(decode_content(compressed(compressed("abc", "gzip"), "br"), "gzip, br", kRoomy).bytes, "abc");
    EXPECT_EQ(decode_content("abc", "identity", kRoomy).bytes, "abc");
    EXPECT_EQ(decode_content("abc", "gzip", kRoomy).outcome, Outcome::Damaged);
    EXPECT_EQ(decode_content("abc", "compress", kRoomy).outcome, Outcome::UnknownCoding);
}

using CompressedPages = EndToEnd;

TEST_F(CompressedPages, OneThatBreaksOffIsTriedAgainAndNeverCached) {
    edit("flights", "rate", "retries = 1\nrate");
    for (const std::string coding : {"gzip", "br"}) {
        site.inject([coding, cuts = 3](const ServerRequest& /*request*/, ServerResponse& response) mutable {
            response.body = compressed(response.body, coding);
            if (cuts-- > 0) response.body.resize(response.body.size() - 4);
            response.headers = {{"Content-Encoding", coding}};
        });
        refused(kTrip, ErrorKind::Source, {coding + " stream breaks off"});
        EXPECT_EQ(cache().totals().views, 0);
        ask(kTrip);
        session().mediator().invalidate("flights", std::nullopt);
    }
}

}  // namespace
}  // namespace formsql
