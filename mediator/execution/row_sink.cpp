#include "mediator/execution/row_sink.hpp"

#include <fmt/core.h>

namespace formsql {

Cell Cell::of(const Value& value) {
    if (value.is_text()) return {.kind = Kind::Text, .bytes = value.text()};
    if (value.is_integer()) return {.kind = Kind::Integer, .integer = value.integer()};
    return value.is_real() ? Cell{.kind = Kind::Real, .real = value.real()} : Cell{};
}

Value Cell::value() const {
    switch (kind) {
        case Kind::Integer: return integer;
        case Kind::Real: return real;
        case Kind::Text: return std::string(bytes);
        case Kind::Null: return {};
        case Kind::Blob: break;
    }
    std::string digits;
    for (const char c : bytes) digits += fmt::format("{:02X}", static_cast<unsigned char>(c));
    return digits;
}

void RowCollector::begin(const std::vector<std::string>& names) {
    columns = names;
    rows.clear();
}

void RowCollector::add(std::span<const Cell> row) {
    Row& values = rows.emplace_back();
    values.reserve(row.size());
    for (const Cell& cell : row) values.push_back(cell.value());
}

}  // namespace formsql
