#include "capabilities/values/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "base/mutex.hpp"
#include "base/sqlite/database.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

constexpr double kLargestExactInteger = 0x1p53;

/// Asks SQLite itself, since its versions differ and the extension runs in that of its host.
class DecimalReader {
public:
    double read(std::string_view text) {
        const MutexLock lock(mutex_);
        Database::Query query = database_.query("SELECT CAST(? AS REAL)", text);
        query.step();
        return query.real(0);
    }

private:
    Mutex mutex_;
    Database database_ FORMSQL_GUARDED_BY(mutex_){":memory:", "SQLite"};
};

double read_by_sqlite(std::string_view text) {
    // It is never destroyed, since a host may shut SQLite down before the program ends.
    static auto* const reader = new DecimalReader;
    return reader->read(text);
}

/// The shortest text that C reads as a given double.
class ShortestText {
public:
    explicit ShortestText(double real) {
        char* start = text_.data();
        size_ = static_cast<size_t>(
            std::to_chars(start, start + text_.size(), real, std::chars_format::scientific).ptr - start);
    }

    std::string_view text() const { return {text_.data(), size_}; }

    ptrdiff_t digits() const {
        const std::string_view mantissa = text().substr(0, text().find('e'));
        return std::count_if(mantissa.begin(), mantissa.end(), is_digit);
    }

private:
    std::array<char, 32> text_{};
    size_t size_;
};

}  // namespace

std::optional<double> parse_decimal(std::string_view text) {
    const std::optional<double> nearest = parse_real(text);
    if (!nearest) return std::nullopt;
    if (std::abs(*nearest) < kLargestExactInteger && parse_integer(text)) return nearest;
    const double read = read_by_sqlite(text);
    return std::isfinite(read) ? read : *nearest;
}

double as_written(double real) {
    const ptrdiff_t digits = ShortestText(real).digits();
    // Two texts as short as this never stand for neighbouring doubles.
    if (digits <= std::numeric_limits<double>::digits10) return real;
    for (const double direction : {-HUGE_VAL, HUGE_VAL}) {
        const double neighbour = std::nextafter(real, direction);
        const ShortestText other(neighbour);
        if (std::isfinite(neighbour) && other.digits() < digits && read_by_sqlite(other.text()) == real)
            return neighbour;
    }
    return real;
}

}  // namespace formsql
