// Secrets, the passwords, keys and tokens of one source. They are never printed or stored, and are sent only
// to the origins that the description names.
#pragma once

#include "base/error.hpp"

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace formsql {

class Secrets {
public:
    void add_value(const std::string& value);
    /// Marks a field whose value is secret wherever the field appears in a URL.
    void add_field(const std::string& name) { fields_.insert(name); }

    bool has_fields() const { return !fields_.empty(); }
    /// Whether `text` holds a secret value, as it is or as a URL would spell it.
    bool occur_in(std::string_view text) const;

    /// Replaces each secret value, and the value of each secret field of a URL, by stars.
    std::string hide(std::string message) const;
    /// Does the same to an error's message and URL.
    Error hide(const Error& error) const;

private:
    std::vector<std::string> values_;  // Each value is here in every spelling, the longest first.
    std::set<std::string> fields_;
};

}  // namespace formsql
