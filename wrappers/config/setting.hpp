// Setting, a value in a TOML file together with its position there. Reading it as the wrong kind throws a
// usage Error that gives the file and the line.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/text/units.hpp"
#include "capabilities/values/value.hpp"

namespace formsql {

/// An Error at a position in a description, worded as "file:line: message".
Error description_error(const ErrorPosition& position, std::string_view message);

class Setting {
public:
    enum class Kind : uint8_t { Text, Number, Boolean, List, Table };

    static Setting parse(std::string_view toml, const std::string& file);

    const std::string& key() const { return key_; }
    bool is_table() const { return kind_ == Kind::Table; }
    bool is_list() const { return kind_ == Kind::List; }
    bool is_text() const { return kind_ == Kind::Text; }
    bool is_boolean() const { return kind_ == Kind::Boolean; }

    /// Throws if this table has a key that is not in `keys`. The message suggests the closest allowed key.
    void allow(const std::vector<std::string>& keys) const;

    /// Returns the entry of this table for `key`, or null if there is none.
    const Setting* find(std::string_view key) const;
    /// Like find(), but throws if the key is missing.
    const Setting& at(std::string_view key) const;

    /// The entries of this table, in the order of the file.
    const std::vector<Setting>& entries() const;
    const std::vector<Setting>& list() const;

    /// A copy of this table with other entries.
    Setting with_entries(std::vector<Setting> entries) const;
    /// A copy of this text with another value.
    Setting with_text(std::string text) const;

    /// The items of this list, or just this setting if it is not a list.
    std::vector<const Setting*> one_or_more() const;

    const std::string& text() const;
    std::string text_or(std::string_view key, const std::string& fallback = {}) const;
    int64_t integer(int64_t min_value, int64_t max_value = kUnlimited) const;
    bool boolean() const;
    bool boolean_or(std::string_view key, bool fallback) const;
    Duration duration() const;

    /// The value of a text or a number. A boolean is returned as the text "true" or "false".
    const Value& scalar() const;

    /// The index of this text in `choices`, ignoring case. Throws if it is not among them.
    size_t one_of(const std::vector<std::string>& choices) const;

    /// A text form of the value that does not depend on the file's formatting or order of keys. Keys in
    /// `ignored` are left out of this table, but not out of nested ones.
    std::string canonical(const std::vector<std::string_view>& ignored = {}) const;

    ErrorPosition position() const;
    /// An Error that gives this setting's file and line before `message`.
    Error error(const std::string& message) const { return description_error(position(), message); }
    /// Runs `read`, and rethrows any Error with this setting's position.
    template <class Read>
    auto with_position(Read read) const {
        try {
            return read();
        } catch (const Error& failure) {
            throw error(failure.what());
        }
    }

private:
    friend class SettingBuilder;

    void expect(Kind kind, std::string_view what) const;

    std::shared_ptr<const std::string> file_;
    std::pair<uint32_t, uint32_t> position_;  // The line and the column.
    std::string key_;
    Kind kind_ = Kind::Table;
    Value value_;
    std::vector<Setting> items_;
};

}  // namespace formsql
