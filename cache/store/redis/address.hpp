// The address of a Redis server, and its parsing from a redis:// URL.
#pragma once

#include <string>

namespace formsql::redis {

struct Node {
    std::string host;
    int port = 6379;

    auto operator<=>(const Node& other) const = default;
    std::string text() const;
};

/// The parts of redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE].
struct Address {
    Node node;
    std::string user;
    std::string password;
    int database = 0;

    /// The URL without the user and the password, for messages.
    std::string text() const;
};

/// Parses a redis:// URL. `password` is used if the URL has none. Throws a usage Error, which shows no part
/// of the URL.
Address parse_address(std::string_view url, const std::string& password = {});

}  // namespace formsql::redis
