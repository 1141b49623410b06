// Reading and writing whole text files.
#pragma once

#include <cstdio>
#include <string>

#include "base/error.hpp"
#include "base/text/charset.hpp"

namespace formsql {

/// Reads a whole file and converts it to UTF-8, from `charset` if one is given. Throws a usage Error that
/// names the file.
DecodedText decode_file(const std::string& path, const std::optional<std::string>& charset = std::nullopt);

/// The text of decode_file(). Any doubt about its charset goes to `warn`.
std::string read_text_file(const std::string& path, const Warn& warn = {});

/// Like read_text_file(), for a stream that is already open. `name` is used in messages.
std::string read_text(std::FILE* stream, const std::string& name, const Warn& warn = {});

/// The doubt about a file's charset, with the line of its first stray byte if it has one.
std::string doubt_with_line(const DecodedText& file);

/// Creates or replaces a file. Throws a local Error that names it.
void write_file(const std::string& path, std::string_view content);

/// Returns `text` with each CRLF and lone CR replaced by LF.
std::string with_unix_newlines(std::string text);

}  // namespace formsql
