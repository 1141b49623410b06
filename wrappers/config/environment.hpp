#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "wrappers/config/setting.hpp"

namespace formsql {

/// Where `${NAME}` is looked up. With none, a description can be looked at but not used.
using Variables = std::function<std::optional<std::string>(const std::string& name)>;

std::optional<std::string> process_variable(const std::string& name);

/// What a source must never print or store.
class Secrets {
public:
    void add_value(const std::string& value);
    void add_field(const std::string& name) { fields_.insert(name); }

    bool has_fields() const { return !fields_.empty(); }

    /// Whether `text` has a secret value, as it is or as a URL would have it.
    bool occur_in(std::string_view text) const;

    /// A message with each secret value, and the value of each secret field of a URL, replaced by stars.
    std::string hide(std::string message) const;

private:
    std::vector<std::string> values_;  // in every spelling, the longest first
    std::set<std::string> fields_;
};

/// Fills in `${NAME}`, and keeps account of what that brought in.
class Environment {
public:
    explicit Environment(Variables variables) : variables_(std::move(variables)) {}

    /// The variables in a field or header are secrets.
    std::string field(const Setting& setting);

    /// So are those in a URL, except one that begins it. In the query they are percent-encoded.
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
