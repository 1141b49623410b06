// What the catalog needs to know about `extends` without loading every description.
#pragma once

#include <filesystem>
#include <set>
#include <string_view>
#include <vector>

namespace formsql {

/// Those of `files` that are only there to be extended: another of them does so, and they lack a URL or
/// columns of their own.
std::set<std::filesystem::path> mere_bases_among(const std::vector<std::filesystem::path>& files);

/// Whether a description, or a file that it extends, contains `word`. Throws if one cannot be read.
bool lineage_mentions(const std::filesystem::path& file, std::string_view word);

}  // namespace formsql
