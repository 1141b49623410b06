// SiteFiles, the descriptions of one site of a known kind, as they are written into a folder of sources.
#pragma once

#include <filesystem>

#include "frontends/ready/kind.hpp"

namespace formsql {

class SiteFiles {
public:
    enum class State : uint8_t { Absent, Same, Different };

    struct File {
        std::filesystem::path path;
        std::string text;
        State state;  ///< What the folder had under this name, before write().
    };

    /// `root` comes from possible_roots(). The names of the tables begin with `prefix`, or with the kind's
    /// name if it is empty. Throws a usage Error if it is no name that SQL takes without quotes.
    SiteFiles(const Kind& kind, std::string root, const std::string& prefix,
              const std::filesystem::path& folder);

    /// The common file comes first, and then the tables.
    const std::vector<File>& files() const { return files_; }

    /// Replaces the marks in a text of the kind.
    std::string filled_in(std::string_view text) const;

    /// Writes the files. Unless `replace` is set, it writes none and throws a usage Error if one is
    /// Different.
    void write(bool replace) const;

private:
    void add_file(const std::filesystem::path& path, std::string_view text);

    std::string root_;
    std::string prefix_;
    std::vector<File> files_;
};

}  // namespace formsql
