// Value, which is NULL, an integer, a real (never NaN) or UTF-8 text, and Row, a list of values. Values
// compare as they do in SQLite.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace formsql {

class Value {
public:
    Value() = default;
    Value(int integer) : data_(int64_t{integer}) {}
    Value(int64_t integer) : data_(integer) {}
    Value(double real) : data_(real) {}
    Value(std::string text) : data_(std::move(text)) {}
    Value(const char* text) : data_(std::string(text)) {}

    bool is_null() const { return data_.index() == 0; }
    bool is_integer() const { return data_.index() == 1; }
    bool is_real() const { return data_.index() == 2; }
    bool is_text() const { return data_.index() == 3; }
    bool is_number() const { return is_integer() || is_real(); }

    int64_t integer() const { return std::get<int64_t>(data_); }
    double real() const { return std::get<double>(data_); }
    double number() const { return is_integer() ? static_cast<double>(integer()) : real(); }
    const std::string& text() const { return std::get<std::string>(data_); }

    /// The value as plain text with no quotes. A real has the fewest digits that read back the same; NULL is
    /// empty.
    std::string to_text() const;

    /// The value as a SQL literal.
    std::string to_sql() const;

private:
    std::variant<std::monostate, int64_t, double, std::string> data_;
};

/// Compares in SQLite's sort order: NULL, then numbers by value, then text byte by byte. Returns <0, 0 or >0.
int compare(const Value& a, const Value& b);

inline bool operator==(const Value& a, const Value& b) {
    return compare(a, b) == 0;
}

inline bool operator<(const Value& a, const Value& b) {
    return compare(a, b) < 0;
}

using Row = std::vector<Value>;

/// A hash under which equal values hash alike. Use it in memory only: the result may change between builds.
struct ValueHash {
    size_t operator()(const Value& value) const;
    size_t operator()(const Row& row) const;
};

}  // namespace formsql
