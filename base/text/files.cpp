#include "base/text/files.hpp"

#include <array>
#include <cerrno>
#include <memory>

#include "base/error.hpp"
#include "base/system.hpp"
#include "base/text/charset.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

}  // namespace

std::string read_text(std::FILE* stream, const std::string& name) {
    std::string bytes;
    std::array<char, 65536> buffer{};
    while (const size_t size = std::fread(buffer.data(), 1, buffer.size(), stream))
        bytes.append(buffer.data(), size);
    if (std::ferror(stream) != 0) throw usage_error("cannot read {}: {}", name, errno_text());
    if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("PK\x03\x04")) {
        throw usage_error("{} is compressed or a workbook, not text; unpack it, or save it as text", name);
    }
    std::string text = decode_text(std::move(bytes)).text;
    if (text.ends_with('\x1A')) text.pop_back();  // DOS marks the end of a file with this byte.
    if (text.find('\0') != std::string::npos) throw usage_error("{} is not text: it has a zero byte", name);
    return text;
}

std::string read_text_file(const std::string& path) {
    const File file(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!file) throw usage_error("cannot read {}: {}", path, errno_text());
    return read_text(file.get(), path);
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
