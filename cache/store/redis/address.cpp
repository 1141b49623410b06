#include "cache/store/redis/address.hpp"

#include "base/error.hpp"
#include "base/text/percent.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql::redis {
namespace {

Error malformed() {
    return usage_error("--cache must be like redis://HOST:6379, or redis://USER:PASSWORD@HOST:6379/0");
}

int number_in(std::string_view text, int min_value, int max_value) {
    const int64_t number = parse_integer(text).value_or(-1);
    if (number < min_value || number > max_value) throw malformed();
    return static_cast<int>(number);
}

Node node_from(std::string_view text) {
    Node node;
    if (const size_t colon = text.rfind(':'); colon != std::string_view::npos && !text.ends_with(']')) {
        node.port = number_in(text.substr(colon + 1), 1, 65535);
        text = text.substr(0, colon);
    }
    node.host = text.starts_with('[') && text.ends_with(']') ? text.substr(1, text.size() - 2) : text;
    if (node.host.empty() || node.host.find_first_of("?#= ") != std::string::npos) throw malformed();
    return node;
}

}  // namespace

std::string Node::text() const {
    return fmt::format("{}:{}", host.find(':') == std::string::npos ? host : "[" + host + "]", port);
}

std::string Address::text() const {
    return "redis://" + node.text() + (database == 0 ? "" : "/" + std::to_string(database));
}

Address parse_address(std::string_view url, const std::string& password) {
    std::string_view rest = url.substr(url.find("://") + 3);
    Address address{{}, {}, password};
    if (const size_t at = rest.rfind('@'); at != std::string_view::npos) {
        const std::string_view login = rest.substr(0, at);
        const size_t colon = login.find(':');
        // A single word is the password, as for redis-cli, unless `password` is given: then it is the user.
        if (colon != std::string_view::npos || !password.empty())
            address.user = percent_decoded(login.substr(0, colon));
        if (colon != std::string_view::npos ? colon + 1 < login.size() : password.empty())
            address.password = percent_decoded(login.substr(colon + 1));
        rest.remove_prefix(at + 1);
    }
    const size_t slash = std::min(rest.find('/'), rest.size());
    address.node = node_from(rest.substr(0, slash));
    if (rest.size() > slash + 1) address.database = number_in(rest.substr(slash + 1), 0, 1'000'000);
    return address;
}

}  // namespace formsql::redis
