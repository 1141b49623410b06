// Reading and writing whole text files.
#pragma once

#include <cstdio>
#include <string>

namespace formsql {

/// Reads a whole file and converts it to UTF-8. Throws a usage Error that names the file.
std::string read_text_file(const std::string& path);

/// Like read_text_file(), for a stream that is already open. `name` is used in messages.
std::string read_text(std::FILE* stream, const std::string& name);

/// Creates or replaces a file. Throws a local Error that names it.
void write_file(const std::string& path, std::string_view content);

/// Returns `text` with each CRLF and lone CR replaced by LF.
std::string with_unix_newlines(std::string text);

}  // namespace formsql
