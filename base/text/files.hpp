#pragma once

#include <cstdio>
#include <string>

namespace formsql {

/// A whole file as UTF-8, whatever its encoding. Throws a usage Error that names it.
std::string read_text_file(const std::string& path);

/// The same for a stream that is already open; `name` is for messages.
std::string read_text(std::FILE* stream, const std::string& name);

/// Replaces the file. Throws a local Error that names it.
void write_file(const std::string& path, std::string_view content);

/// CRLF and lone CR become LF.
std::string with_unix_newlines(std::string text);

}  // namespace formsql
