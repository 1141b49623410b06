// Secrets, the passwords, keys and tokens of one source. They are never printed or stored, and are sent only
// to the origins that the description names. Each is recognised however a site escapes it.
#pragma once

#include "base/error.hpp"

#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace formsql {

class Secrets {
public:
    Secrets();

    void add_value(const std::string& value);
    /// Marks a field whose value is secret wherever the field appears in a URL.
    void add_field(const std::string& name) { fields_.insert(name); }
    /// Adds a header's value, and the credentials within it, such as the token after "Bearer".
    void add_header(const std::string& name, const std::string& value);

    /// Adds a token that a site has given out. All copies of this object learn it, on any thread. Only the
    /// latest tokens are remembered.
    void add_token(const std::string& token) const;

    /// Adds a value that may or may not be a secret. It is neither printed nor stored, but a site may pass it
    /// on to another origin.
    void add_suspect(const std::string& value);
    /// Adds, as suspects, the parts of a URL that may be keys: its path and the values of its query.
    void add_suspect_url(const std::string& url);

    bool has_fields() const { return !fields_.empty(); }
    /// Whether `text` holds a value that must not go to another origin.
    bool occur_in(std::string_view text) const;
    /// Whether `text` holds no secret and no suspect.
    bool may_store(std::string_view text) const;

    /// Replaces by stars each secret and suspect, what is left of one before "...", and in URLs the value of
    /// each field that is secret or is named like a credential.
    std::string hide(std::string_view message) const;
    /// Does the same to an error's message and URL.
    Error hide(const Error& error) const;

private:
    struct Tokens;

    std::vector<std::string> token_spellings() const;
    bool is_hidden_field(const std::string& name) const;

    std::vector<std::string> values_;
    std::vector<std::string> suspects_;
    std::set<std::string> fields_;
    std::set<std::string> suspect_fields_;
    std::shared_ptr<Tokens> tokens_;
};

/// Whether a field or a header of this name usually holds a credential, as `api_key` does.
bool names_a_credential(std::string_view name);

}  // namespace formsql
