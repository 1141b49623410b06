// Sharing, what a source has in common with the others that extend the same files.
#pragma once

#include <string>
#include <vector>

#include "web/client/channel.hpp"

namespace formsql {

/// A file that sources share things through: a description, or a file that it extends.
struct SharedFile {
    std::string identity;  ///< The same for every path to the file, on this machine.
    std::string name;      ///< The same on every machine that has a copy of the descriptions.
};

/// A `rate` or a `concurrency`. It holds for all the sources that extend its file, together.
struct SharedLimit {
    SharedFile file;
    Limits limits;
    bool is_default = false;  ///< No file gives the key. `file` is then the last base.
};

struct Sharing {
    SharedFile last_base;  ///< The description's own file if it extends none.
    bool extends = false;
    std::vector<SharedLimit> rates = {};
    std::vector<SharedLimit> concurrencies = {};
    /// The settings of `[login]` or `[auth]` and the values of their variables, as one text to compare.
    std::string login = {};
};

}  // namespace formsql
