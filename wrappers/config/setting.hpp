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

/// A value in a TOML file that knows its place. Reading it as the wrong kind throws a usage Error
/// with the file and the line.
class Setting {
public:
    enum class Kind : uint8_t { Text, Number, Boolean, List, Table };

    static Setting parse(std::string_view toml, const std::string& file);

    const std::string& key() const { return key_; }
    bool is_table() const { return kind_ == Kind::Table; }
    bool is_list() const { return kind_ == Kind::List; }
    bool is_text() const { return kind_ == Kind::Text; }

    /// Refuses any other key of this table, and names the nearest of these.
    void allow(const std::vector<std::string>& keys) const;

    /// Null if this table lacks the key.
    const Setting* find(std::string_view key) const;
    const Setting& at(std::string_view key) const;

    /// In the order of the file.
    const std::vector<Setting>& entries() const;
    const std::vector<Setting>& list() const;

    /// The items of a list, or else this one.
    std::vector<const Setting*> one_or_more() const;

    const std::string& text() const;
    std::string text_or(std::string_view key, std::string fallback = {}) const;
    int64_t integer(int64_t least, int64_t most = kUnlimited) const;
    bool boolean() const;
    bool boolean_or(std::string_view key, bool fallback) const;
    Duration duration() const;

    /// A text, a number, or a boolean as "true" or "false".
    const Value& scalar() const;

    /// The position of this text among `choices`.
    size_t one_of(const std::vector<std::string>& choices) const;

    /// The same for any layout of the file. Keys in `ignored` are left out, at this level.
    std::string canonical(const std::vector<std::string_view>& ignored = {}) const;

    ErrorPosition position() const;
    /// An Error that gives this setting's file and line before `message`.
    Error error(const std::string& message) const { return description_error(position(), message); }
    /// Runs `read`, and adds this place to any Error.
    template <class Read>
    auto placing(Read read) const {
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
    std::pair<uint32_t, uint32_t> position_;  // line, column
    std::string key_;
    Kind kind_ = Kind::Table;
    Value value_;
    std::vector<Setting> items_;
};

}  // namespace formsql
