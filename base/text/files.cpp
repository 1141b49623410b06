#include "base/text/files.hpp"

#include <array>
#include <cerrno>
#include <memory>

#include "base/system.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

DecodedText decode_stream(std::FILE* stream, const std::string& name,
                          const std::optional<std::string>& charset) {
    std::string bytes;
    std::array<char, 65536> buffer{};
    while (const size_t size = std::fread(buffer.data(), 1, buffer.size(), stream))
        bytes.append(buffer.data(), size);
    if (std::ferror(stream) != 0) throw usage_error("cannot read {}: {}", name, errno_text());
    if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04") ||
        bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw usage_error("{} is compressed or a workbook, not text; unpack it, or save it as text", name);
    }
    DecodedText decoded = decode_text(std::move(bytes), std::nullopt, charset);
    if (decoded.text.ends_with('\x1A'))
        decoded.text.pop_back();  // DOS marks the end of a file with this byte.
    if (decoded.text.find('\0') != std::string::npos)
        throw usage_error("{} is not text: it has a zero byte", name);
    return decoded;
}

std::string text_with_warning(DecodedText decoded, const std::string& name, const Warn& warn) {
    if (warn && !decoded.doubt.empty())
        warn(fmt::format("{}: {}; save it as UTF-8", name, doubt_with_line(decoded)));
    return std::move(decoded.text);
}

}  // namespace

DecodedText decode_file(const std::string& path, const std::optional<std::string>& charset) {
    const File file(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!file) throw usage_error("cannot read {}: {}", path, errno_text());
    return decode_stream(file.get(), path, charset);
}

std::string read_text_file(const std::string& path, const Warn& warn) {
    return text_with_warning(decode_file(path), path, warn);
}

std::string read_text(std::FILE* stream, const std::string& name, const Warn& warn) {
    return text_with_warning(decode_stream(stream, name, std::nullopt), name, warn);
}

std::string doubt_with_line(const DecodedText& file) {
    return file.stray_line == 0 ? file.doubt
                                : fmt::format("{}, first on line {}", file.doubt, file.stray_line);
}

void write_file(const std::string& path, std::string_view content) {
    const File file(std::fopen(path.c_str(), "wb"), std::fclose);
    if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
        std::fflush(file.get()) != 0) {
        throw local_error("cannot write {}: {}", path, errno_text());
    }
}

std::string with_unix_newlines(std::string text) {
    if (text.find('\r') == std::string::npos) return text;
    return replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n");
}

}  // namespace formsql
