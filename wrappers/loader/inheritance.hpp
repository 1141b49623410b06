// Follows `extends` from a description to its base files, and merges their settings into one tree.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "wrappers/config/setting.hpp"

namespace formsql {

/// Returns the text of a base file, or throws an Error that says why it cannot.
using BaseReader = std::function<std::string(const std::string& path)>;

/// Reads a base file from the disk.
std::string read_base_file(const std::string& path);

/// One name for a file, however the path to it is spelled.
std::string file_identity(const std::filesystem::path& file);

/// Parses a description and each file that it extends. The last base comes first, and the description last.
std::vector<Setting> read_lineage(std::string_view toml, const std::string& file,
                                  const BaseReader& read_base);

/// Merges the files of a lineage as if they were one, without `extends`. Each setting keeps its own position.
Setting merge_lineage(const std::vector<Setting>& lineage);

/// The file that a description appears to extend. It does not parse the text, so that all descriptions of a
/// folder can be scanned quickly.
std::optional<std::filesystem::path> apparent_base(std::string_view toml, const std::filesystem::path& file);

}  // namespace formsql
