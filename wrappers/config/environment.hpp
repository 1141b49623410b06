// Environment, which expands `${NAME}` in the settings of a description. It records which of the values are
// secrets, and collects all of them for the hash that identifies the source.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/system.hpp"
#include "web/http/fields.hpp"
#include "web/http/secrets.hpp"
#include "wrappers/config/setting.hpp"

namespace formsql {

/// Looks up the value of `${NAME}`. If the function is empty, nothing is expanded, so the description can be
/// inspected but not used for requests.
using Variables = std::function<std::optional<std::string>(const std::string& name)>;

class Environment {
public:
    explicit Environment(Variables variables) : variables_(std::move(variables)) {}

    /// Expands the value of a field or a header. Its variables are recorded as secrets.
    std::string field(const Setting& setting);

    /// Reads a table of fields, each with one value or a list.
    Fields fields(const Setting& table);
    /// Expands a URL. Its variables are recorded as secrets; of one at the very start, only what follows the
    /// host is. Variables in the query string are percent-encoded.
    std::string url(const Setting& setting);

    /// The value of a variable that has no bearing on the rows, such as HOME; empty if it is not set.
    std::string look_up(const std::string& name) const {
        return variables_ ? variables_(name).value_or("") : "";
    }

    Secrets& secrets() { return secrets_; }

    /// The values of all variables read so far, joined into one text to be hashed.
    const std::string& identity() const { return identity_; }

private:
    std::string expand(const Setting& setting, bool is_url);
    std::string read(const Setting& setting, const std::string& name);

    Variables variables_;
    Secrets secrets_;
    std::string identity_;
};

}  // namespace formsql
