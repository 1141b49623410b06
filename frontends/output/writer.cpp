#include "frontends/output/writer.hpp"

#include <array>
#include <charconv>

#include "base/error.hpp"
#include "base/text/suggestion.hpp"

namespace formsql {

using WriterFactory = std::unique_ptr<Writer>(const OutputOptions&);
WriterFactory make_table_writer, make_csv_writer, make_json_writer, make_jsonl_writer, make_markdown_writer;

namespace {

struct Registration {
    std::string_view name;
    WriterFactory* make;
};

constexpr std::array kWriters{
    Registration{"table", make_table_writer},       Registration{"csv", make_csv_writer},
    Registration{"json", make_json_writer},         Registration{"jsonl", make_jsonl_writer},
    Registration{"markdown", make_markdown_writer},
};

}  // namespace

std::vector<std::string> writer_names() {
    std::vector<std::string> names;
    names.reserve(kWriters.size());
    for (const Registration& writer : kWriters) names.emplace_back(writer.name);
    return names;
}

std::unique_ptr<Writer> make_writer(std::string_view format, const OutputOptions& options) {
    for (const Registration& writer : kWriters) {
        if (writer.name == format) return writer.make(options);
    }
    throw usage_error("unknown format '{}'{}", format, suggestion(format, writer_names()));
}

void append_plain(std::string& out, const Cell& cell) {
    if (cell.kind == Cell::Kind::Integer) {
        std::array<char, 24> digits{};
        out.append(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(), cell.integer).ptr);
    } else if (cell.kind == Cell::Kind::Real) {
        const std::string text = Value(cell.real).to_sql();
        out += text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
    } else if (cell.kind == Cell::Kind::Text) {
        out += cell.bytes;
    } else {
        out += cell.value().to_text();
    }
}

}  // namespace formsql
