#include "wrappers/config/setting.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"

namespace formsql {

Error description_error(const ErrorPosition& position, std::string_view message) {
    return {ErrorCode::InvalidDescription, fmt::format("{}:{}: {}", position.file, position.line, message),
            position};
}

ErrorPosition Setting::position() const {
    return {*file_, position_.first, position_.second};
}

void Setting::expect(Kind kind, std::string_view what) const {
    if (kind_ != kind) throw error(fmt::format("'{}' must be {}", key_, what));
}

void Setting::allow(const std::vector<std::string>& keys) const {
    for (const Setting& entry : entries()) {
        if (std::find(keys.begin(), keys.end(), entry.key_) == keys.end()) {
            throw entry.error(fmt::format("unknown key '{}'{}", entry.key_, suggestion(entry.key_, keys)));
        }
    }
}

const Setting* Setting::find(std::string_view key) const {
    for (const Setting& entry : entries()) {
        if (entry.key_ == key) return &entry;
    }
    return nullptr;
}

const Setting& Setting::at(std::string_view key) const {
    if (const Setting* found = find(key)) return *found;
    throw error(fmt::format("'{}' is missing from {}", key, key_));
}

const std::vector<Setting>& Setting::entries() const {
    expect(Kind::Table, "a table, as in { name = \"value\" }");
    return items_;
}

Setting Setting::with_entries(std::vector<Setting> entries) const {
    Setting table = *this;
    table.items_ = std::move(entries);
    return table;
}

Setting Setting::with_text(std::string text) const {
    Setting copy = *this;
    copy.value_ = std::move(text);
    return copy;
}

const std::vector<Setting>& Setting::list() const {
    expect(Kind::List, fmt::format("a list: [a, b], or blocks that begin with [[{}]]", key_));
    return items_;
}

std::vector<const Setting*> Setting::one_or_more() const {
    if (!is_list()) return {this};
    std::vector<const Setting*> all;
    all.reserve(items_.size());
    for (const Setting& item : items_) all.push_back(&item);
    return all;
}

const std::string& Setting::text() const {
    expect(Kind::Text, "a text in quotes");
    return value_.text();
}

std::string Setting::text_or(std::string_view key, const std::string& fallback) const {
    const Setting* found = find(key);
    return found != nullptr ? found->text() : fallback;
}

int64_t Setting::integer(int64_t min_value, int64_t max_value) const {
    if (value_.is_integer() && value_.integer() >= min_value && value_.integer() <= max_value)
        return value_.integer();
    const std::string end = max_value == kUnlimited ? "up" : fmt::format("to {}", max_value);
    throw error(fmt::format("'{}' must be a whole number from {} {}", key_, min_value, end));
}

bool Setting::boolean() const {
    expect(Kind::Boolean, "true or false");
    return value_.text() == "true";
}

bool Setting::boolean_or(std::string_view key, bool fallback) const {
    const Setting* found = find(key);
    return found != nullptr ? found->boolean() : fallback;
}

Duration Setting::duration() const {
    if (const std::optional<Duration> parsed = is_text() ? parse_duration(text()) : std::nullopt)
        return *parsed;
    throw error(fmt::format(R"('{}' must be a time with a unit, such as "30s", "5m", "24h" or "7d")", key_));
}

const Value& Setting::scalar() const {
    if (value_.is_null()) throw error(fmt::format("'{}' must be a text or a number", key_));
    return value_;
}

size_t Setting::one_of(const std::vector<std::string>& choices) const {
    for (size_t i = 0; i < choices.size(); ++i) {
        if (equal_folded(text(), choices[i])) return i;
    }
    // A choice that is spelt alike may mean something else, as "date" does to one who writes "datetime".
    const std::string hint = suggestion(text(), choices);
    throw error(fmt::format("unknown {} '{}'{}{}", key_, text(), hint,
                            hint.ends_with('?') ? " The choices are " + join(choices, ", ") : ""));
}

std::string Setting::canonical(const std::vector<std::string_view>& ignored) const {
    if (!value_.is_null()) return value_.to_sql();
    std::vector<std::string> parts;
    for (const Setting& item : items_) {
        if (std::find(ignored.begin(), ignored.end(), item.key_) != ignored.end()) continue;
        parts.push_back(enclosed(item.key_, '"') + item.canonical());
    }
    if (is_table()) std::sort(parts.begin(), parts.end());
    return "(" + join(parts, ",") + ")";
}

}  // namespace formsql
