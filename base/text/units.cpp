#include "base/text/units.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <span>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

struct Unit {
    std::string_view name;
    double factor;
};

constexpr std::array<Unit, 5> kTimeUnits{{{"ms", 1}, {"s", 1e3}, {"m", 6e4}, {"h", 3.6e6}, {"d", 8.64e7}}};
constexpr std::array<Unit, 5> kSizeUnits{{{"B", 1}, {"KB", 1e3}, {"MB", 1e6}, {"GB", 1e9}, {"TB", 1e12}}};
constexpr std::array<Unit, 7> kOtherSizeUnits{
    {{"", 1}, {"K", 1e3}, {"M", 1e6}, {"G", 1e9}, {"KiB", 0x1p10}, {"MiB", 0x1p20}, {"GiB", 0x1p30}}};

std::optional<int64_t> parse_quantity(std::string_view text, std::span<const Unit> units) {
    text = trimmed(text);
    const size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::optional<double> number = parse_real(text.substr(0, digits));
    for (const Unit& unit : units) {
        if (number && equal_folded(trimmed(text.substr(digits)), unit.name) && *number * unit.factor < 1e17) {
            return std::llround(*number * unit.factor);
        }
    }
    return std::nullopt;
}

std::string format_quantity(int64_t amount, std::span<const Unit> units) {
    const Unit* best = &units.front();
    for (const Unit& unit : units) {
        if (static_cast<double>(amount) >= unit.factor) best = &unit;
    }
    return fmt::format("{}{}", std::round(static_cast<double>(amount) / best->factor * 10) / 10, best->name);
}

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
    return number;
}

}  // namespace

std::optional<Duration> parse_duration(std::string_view text) {
    const std::optional<int64_t> milliseconds = parse_quantity(text, kTimeUnits);
    return milliseconds ? std::optional(Duration(*milliseconds)) : std::nullopt;
}

std::string format_duration(Duration duration) {
    return format_quantity(duration.count(), kTimeUnits);
}

std::optional<int64_t> parse_size(std::string_view text) {
    if (equal_folded(text, "unlimited")) return kUnlimited;
    const std::optional<int64_t> bytes = parse_quantity(text, kSizeUnits);
    return bytes ? bytes : parse_quantity(text, kOtherSizeUnits);
}

std::string format_size(int64_t bytes) {
    return bytes == kUnlimited ? "unlimited" : format_quantity(bytes, kSizeUnits);
}

std::optional<int64_t> parse_integer(std::string_view text) {
    return parse_whole<int64_t>(text);
}

std::optional<double> parse_real(std::string_view text) {
    const std::optional<double> number = parse_whole<double>(text);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

}  // namespace formsql
