// Finds the root of a site, the URL of the folder that its software is installed in, from any URL of the site
// that a person may paste.
#pragma once

#include "base/error.hpp"
#include "frontends/ready/kind.hpp"

namespace formsql {

struct PossibleRoots {
    /// The likeliest comes first. None has credentials, a query or a final slash, nor a character that is
    /// special in a TOML string or in a description's URL.
    std::vector<std::string> urls;
    bool had_credentials = false;
};

/// Throws a usage Error if `url` cannot be of such a site. The message does not quote it, since it may hold a
/// password. A URL with no scheme is taken to be https.
PossibleRoots possible_roots(const Kind& kind, std::string_view url);

/// Asks the site at each of `roots` in turn, and returns the first that answers as `probe` expects.
std::optional<std::string> answering_root(const RootProbe& probe, const std::vector<std::string>& roots,
                                          const Warn& trace);

}  // namespace formsql
