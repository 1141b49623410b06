// RowSink, the interface that receives the rows of an answer, and RowCollector, which keeps them in memory.

#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "capabilities/values/value.hpp"

namespace formsql {

/// One value of an answer. `bytes` is valid only during the call that receives the cell.
struct Cell {
    enum class Kind : uint8_t { Null, Integer, Real, Text, Blob };

    Kind kind = Kind::Null;
    int64_t integer = 0;
    double real = 0;
    std::string_view bytes = {};

    static Cell of(const Value& value);

    /// A copy of the value. A blob becomes its hexadecimal digits.
    Value value() const;
};

/// A statement may be restarted several times and may fail late, so the rows are final only once Session::run
/// has returned.
class RowSink {
public:
    virtual ~RowSink() = default;

    /// Starts the answer, and discards any rows received before.
    virtual void begin(const std::vector<std::string>& columns) = 0;
    virtual void add(std::span<const Cell> row) = 0;
};

class RowCollector final : public RowSink {
public:
    void begin(const std::vector<std::string>& names) override;
    void add(std::span<const Cell> row) override;

    std::vector<std::string> columns;
    std::vector<Row> rows;
};

}  // namespace formsql
