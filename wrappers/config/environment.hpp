#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "web/http/fields.hpp"
#include "web/http/secrets.hpp"
#include "wrappers/config/setting.hpp"

namespace formsql {

/// Where `${NAME}` is looked up. With none, a description can be looked at but not used.
using Variables = std::function<std::optional<std::string>(const std::string& name)>;

std::optional<std::string> process_variable(const std::string& name);

/// Fills in `${NAME}`, and keeps account of what that brought in.
class Environment {
public:
    explicit Environment(Variables variables) : variables_(std::move(variables)) {}

    /// The variables in a field or header are secrets.
    std::string field(const Setting& setting);

    /// Reads a table of fields, each with one value or a list.
    Fields fields(const Setting& table);
    /// The variables in a URL are secrets too, except one that begins it. In the query they are
    /// percent-encoded.
    std::string url(const Setting& setting);

    Secrets& secrets() { return secrets_; }

    /// Every value read, for a hash.
    const std::string& identity() const { return identity_; }

private:
    std::string expand(const Setting& setting, bool is_url);
    std::string read(const Setting& setting, const std::string& name);

    Variables variables_;
    Secrets secrets_;
    std::string identity_;
};

}  // namespace formsql
