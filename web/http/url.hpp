// Functions that resolve, compare and take apart http and https URLs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/percent.hpp"

namespace formsql {

/// Resolves `reference` against `base`, which may be empty, and drops the fragment. Returns nothing unless
/// the result is an http or https URL. The query is encoded in `charset`, as a browser does for a link.
std::optional<std::string> resolve_url(const std::string& base, std::string_view reference,
                                       const std::string& charset = "UTF-8");

/// The origin of a URL, as "scheme://host:port".
std::string origin_of(const std::string& url);

/// Whether `url` has the origin of `home`, or its upgrade from http to https on the default ports.
bool same_site(const std::string& home, const std::string& url);

/// The part of a URL from the first slash after the host.
std::string path_and_query(const std::string& url);
/// The same, without the query.
std::string path_of(const std::string& url);
std::string without_query(const std::string& url);
std::string query_of(const std::string& url);

std::string password_in(const std::string& url);
std::string without_credentials(const std::string& url);

/// The names of the {placeholders} before a URL's query string. A ${variable} is not one.
std::vector<std::string> placeholders_in(std::string_view url);

}  // namespace formsql
