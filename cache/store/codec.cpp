#include "cache/store/codec.hpp"

#include <bit>
#include <cmath>

#include "base/error.hpp"

namespace formsql {
namespace {

enum Tag : uint8_t { kNull, kInteger, kReal, kText };  // A text's tag is kText plus its length.
enum BoundTag : uint8_t { kOpenEnd, kInclusive, kExclusive };

class Writer {
public:
    void number(uint64_t n) {
        for (; n >= 0x80; n >>= 7U) bytes_ += static_cast<char>(n | 0x80U);
        bytes_ += static_cast<char>(n);
    }

    void flag(bool set) { number(set ? 1 : 0); }

    void signed_number(int64_t n) { number(static_cast<uint64_t>(n) << 1U ^ (n < 0 ? ~uint64_t{0} : 0)); }

    void value(const Value& v) {
        if (v.is_text()) {
            number(kText + v.text().size());
            bytes_ += v.text();
        } else if (v.is_integer()) {
            number(kInteger);
            signed_number(v.integer());
        } else if (v.is_real()) {
            number(kReal);
            // Swapping the bytes makes round numbers short.
            number(__builtin_bswap64(std::bit_cast<uint64_t>(v.real())));
        } else {
            number(kNull);
        }
    }

    void bound(const std::optional<Bound>& b) {
        if (!b) return number(kOpenEnd);
        number(b->inclusive ? kInclusive : kExclusive);
        value(b->value);
    }

    void constraint(const Constraint& c) {
        number(static_cast<uint64_t>(c.values().type()));
        flag(c.values().has_null());
        const std::vector<Interval> intervals = c.values().intervals();
        number(intervals.size());
        for (const Interval& interval : intervals) {
            bound(interval.low);
            bound(interval.high);
        }
        number(c.tests().size());
        for (const TextTest& test : c.tests()) {
            number(static_cast<uint64_t>(test.kind));
            value(test.text);
            flag(test.ignore_case);
            flag(test.negated);
        }
    }

    std::string take() { return std::move(bytes_); }

private:
    std::string bytes_;
};

class Reader {
public:
    explicit Reader(std::string_view bytes) : rest_(bytes) {}

    bool done() const { return rest_.empty(); }

    uint64_t number(uint64_t max_value = ~uint64_t{0}) {
        uint64_t n = 0;
        for (unsigned shift = 0; shift < 64; shift += 7) {
            const auto byte = static_cast<unsigned char>(take(1).front());
            n |= uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80 && n <= max_value) return n;
            if (byte < 0x80) break;
        }
        throw damaged();
    }

    /// Reads the number of items that follow. Each takes at least a byte, which bounds the number.
    size_t count() { return number(rest_.size()); }

    bool flag() { return number(1) == 1; }

    int64_t signed_number() {
        const uint64_t n = number();
        return static_cast<int64_t>(n >> 1U ^ ((n & 1U) != 0 ? ~uint64_t{0} : 0));
    }

    Value value() {
        const uint64_t tag = number();
        if (tag >= kText) return std::string(take(tag - kText));
        if (tag == kReal) return std::bit_cast<double>(__builtin_bswap64(number()));
        return tag == kInteger ? Value(signed_number()) : Value();
    }

    std::optional<Bound> bound() {
        const uint64_t tag = number(kExclusive);
        if (tag == kOpenEnd) return std::nullopt;
        Bound result{value(), tag == kInclusive};
        if (result.value.is_null() || (result.value.is_real() && std::isnan(result.value.real())))
            throw damaged();
        return result;
    }

    Constraint constraint() {
        const auto type = static_cast<Type>(number(kTypeCount - 1));
        const bool null = flag();
        std::vector<Interval> intervals(count());
        for (Interval& interval : intervals) {
            interval.low = bound();
            interval.high = bound();
        }
        std::vector<TextTest> tests(number(is_free_text(type) ? rest_.size() : 0));
        for (TextTest& test : tests) {
            test.kind = static_cast<TextTest::Kind>(number(static_cast<uint64_t>(TextTest::Kind::Contains)));
            test.text = value().to_text();
            test.ignore_case = flag();
            test.negated = flag();
        }
        return {ValueSet::spanning(type, intervals).with_null(null), std::move(tests)};
    }

private:
    static Error damaged() {
        return make_error(ErrorCode::Cache, "the cache is damaged; empty it with `formsql cache clear`");
    }

    std::string_view take(size_t length) {
        if (length > rest_.size()) throw damaged();
        const std::string_view bytes = rest_.substr(0, length);
        rest_.remove_prefix(length);
        return bytes;
    }

    std::string_view rest_;
};

}  // namespace

std::string encode_row(const Row& row) {
    Writer writer;
    writer.number(row.size());
    for (const Value& value : row) writer.value(value);
    return writer.take();
}

Row decode_row(std::string_view bytes) {
    Reader reader(bytes);
    Row row(reader.count());
    for (Value& value : row) value = reader.value();
    return row;
}

std::string encode_region(const Region& region) {
    Writer writer;
    writer.flag(region.empty());
    writer.number(region.sides().size());
    for (const auto& [column, constraint] : region.sides()) {
        writer.number(column);
        writer.constraint(*constraint);
    }
    return writer.take();
}

Region decode_region(std::string_view bytes) {
    Reader reader(bytes);
    Region region = reader.flag() ? Region::nothing() : Region();
    for (size_t sides = reader.count(); sides > 0; --sides) {
        const size_t column = reader.number();
        region = region.with(column, reader.constraint());
    }
    return region;
}

std::string encode_ids(const std::vector<int64_t>& ids) {
    Writer writer;
    int64_t last = 0;
    for (const int64_t id : ids) {
        writer.signed_number(id - last);
        last = id;
    }
    return writer.take();
}

std::vector<int64_t> decode_ids(std::string_view bytes) {
    std::vector<int64_t> ids;
    uint64_t last = 0;
    for (Reader reader(bytes); !reader.done();) {
        last += static_cast<uint64_t>(reader.signed_number());
        ids.push_back(static_cast<int64_t>(last));
    }
    return ids;
}

}  // namespace formsql
