#include "capabilities/values/value.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/text/strings.hpp"
#include "capabilities/values/decimal.hpp"

namespace formsql {
namespace {

template <class T>
int order(const T& a, const T& b) {
    if (a < b) return -1;
    return b < a ? 1 : 0;
}

/// Compares an integer with a real exactly, though a double cannot hold every integer.
int order_mixed(int64_t integer, double real) {
    if (real >= 0x1p63) return -1;
    if (real < -0x1p63) return 1;
    const auto whole = static_cast<int64_t>(real);
    return integer != whole ? order(integer, whole) : order(static_cast<double>(whole), real);
}

int storage_class(const Value& value) {
    if (value.is_null()) return 0;
    return value.is_text() ? 2 : 1;
}

}  // namespace

std::string Value::to_text() const {
    if (is_integer()) return std::to_string(integer());
    if (is_real()) return fmt::format("{}", as_written(real()));
    return is_text() ? text() : std::string();
}

std::string Value::to_sql() const {
    if (is_null()) return "NULL";
    if (is_real() && std::isinf(real())) return real() < 0 ? "-9e999" : "9e999";
    return is_text() ? enclosed(text(), '\'') : to_text();
}

int compare(const Value& a, const Value& b) {
    if (a.is_text() && b.is_text()) return a.text().compare(b.text());
    if (!a.is_number() || !b.is_number()) return storage_class(a) - storage_class(b);
    if (a.is_integer())
        return b.is_integer() ? order(a.integer(), b.integer()) : order_mixed(a.integer(), b.real());
    return b.is_real() ? order(a.real(), b.real()) : -order_mixed(b.integer(), a.real());
}

size_t ValueHash::operator()(const Value& value) const {
    if (value.is_text()) return std::hash<std::string>()(value.text());
    return value.is_null() ? 0 : std::hash<double>()(value.number());
}

size_t ValueHash::operator()(const Row& row) const {
    size_t hash = 0;
    for (const Value& value : row) hash = hash * 1000003 + (*this)(value);
    return hash;
}

}  // namespace formsql
