#include "mediator/catalog/base_files.hpp"

#include "base/text/strings.hpp"
#include "wrappers/loader/inheritance.hpp"

namespace formsql {
namespace {

/// Adds the identities of the files that `file` extends, directly or not.
void add_bases(const std::filesystem::path& file, std::set<std::string>& bases) {
    try {
        std::optional<std::filesystem::path> base = apparent_base(read_base_file(file), file);
        while (base && bases.insert(file_identity(*base)).second)
            base = apparent_base(read_base_file(*base), *base);
    } catch (const Error&) {
        // The error is reported when that source is used.
    }
}

bool lacks_url_or_columns(const std::filesystem::path& file) {
    try {
        const Setting top = merge_lineage(read_lineage(read_base_file(file), file, read_base_file));
        const Setting* request = top.find("request");
        return request == nullptr || (request->find("url") == nullptr && request->find("form") == nullptr) ||
               (top.find("column") == nullptr && request->find("pattern") == nullptr);
    } catch (const Error&) {
        return false;  // It stays among the sources, where its error is shown.
    }
}

}  // namespace

std::set<std::filesystem::path> mere_bases_among(const std::vector<std::filesystem::path>& files) {
    std::set<std::string> extended;
    for (const std::filesystem::path& file : files) add_bases(file, extended);
    std::set<std::filesystem::path> bases;
    for (const std::filesystem::path& file : files) {
        if (!extended.empty() && extended.contains(file_identity(file)) && lacks_url_or_columns(file))
            bases.insert(file);
    }
    return bases;
}

bool lineage_mentions(const std::filesystem::path& file, std::string_view word) {
    std::set<std::string> seen;
    for (std::optional<std::filesystem::path> next = file;
         next && seen.insert(file_identity(*next)).second;) {
        const std::string text = read_base_file(*next);
        if (folded(text).find(word) != std::string::npos) return true;
        next = apparent_base(text, *next);
    }
    return false;
}

}  // namespace formsql
