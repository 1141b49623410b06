#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/percent.hpp"

namespace formsql {

/// `reference` against `base`, which may be empty, with no fragment. Nothing unless the result is an http
/// or https URL. Text in the query is written in `charset`, as a browser does for a link.
std::optional<std::string> resolve_url(const std::string& base, std::string_view reference,
                                       const std::string& charset = "UTF-8");

/// "scheme://host:port".
std::string origin_of(const std::string& url);

/// Also true where `url` is `home` with https for http.
bool same_site(const std::string& home, const std::string& url);

/// From the first slash after the host.
std::string path_and_query(const std::string& url);
std::string without_query(const std::string& url);
std::string query_of(const std::string& url);

std::string password_in(const std::string& url);
std::string without_credentials(const std::string& url);

/// The names of the {fields} in a URL.
std::vector<std::string> placeholders_in(std::string_view url);

}  // namespace formsql
