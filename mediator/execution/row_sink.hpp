#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "capabilities/values/value.hpp"

namespace formsql {

/// A value of an answer, borrowed for the length of a call.
struct Cell {
    enum class Kind : uint8_t { Null, Integer, Real, Text, Blob };

    Kind kind = Kind::Null;
    int64_t integer = 0;
    double real = 0;
    std::string_view bytes = {};

    static Cell of(const Value& value);

    /// A blob becomes its hexadecimal digits.
    Value value() const;
};

/// Receives an answer. A statement may be started several times and may fail late, so nothing counts
/// until Session::run has returned.
class RowSink {
public:
    virtual ~RowSink() = default;

    /// Discards any rows so far.
    virtual void begin(const std::vector<std::string>& columns) = 0;
    virtual void add(std::span<const Cell> row) = 0;
};

/// Keeps the answer.
class RowCollector final : public RowSink {
public:
    void begin(const std::vector<std::string>& names) override;
    void add(std::span<const Cell> row) override;

    std::vector<std::string> columns;
    std::vector<Row> rows;
};

}  // namespace formsql
