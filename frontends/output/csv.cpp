// The CSV output format: RFC 4180, with LF line endings. NULL is an empty cell, and an empty text is "".

#include <algorithm>

#include "base/text/strings.hpp"
#include "base/text/unicode.hpp"
#include "frontends/output/writer.hpp"

namespace formsql {
namespace {

bool looks_like_formula(std::string_view text) {
    const std::string_view rest = trimmed(text);
    return text.starts_with('\t') || text.starts_with('\r') ||
           (!rest.empty() && std::string_view("=+-@").find(rest.front()) != std::string_view::npos);
}

class CsvWriter final : public Writer {
public:
    explicit CsvWriter(const OutputOptions& options) : options_(options) {}

    void begin(const std::vector<std::string>& columns) override {
        out_.clear();
        for (size_t i = 0; i < columns.size() && has_headings_; ++i) {
            append_text(columns[i]);
            out_ += i + 1 < columns.size() ? ',' : '\n';
        }
    }

    void add(std::span<const Cell> row) override {
        for (const Cell& cell : row) {
            if (cell.kind == Cell::Kind::Text) {
                append_text(cell.bytes);
            } else if (cell.kind == Cell::Kind::Null && row.size() == 1) {
                out_ += "\"\"";  // CSV readers would skip a blank line.
            } else {
                append_plain(out_, cell);
            }
            out_ += ',';
        }
        out_.back() = '\n';
    }

    std::string_view finish() override { return out_; }
    void continue_stream() override { has_headings_ = false; }

private:
    void append_text(std::string_view text) {
        std::string changed;
        if (options_.is_terminal) {
            changed = printable(text, "\n");
            text = changed;
        }
        if (options_.spreadsheet && looks_like_formula(text)) {
            changed = "'" + std::string(text);
            text = changed;
        }
        // A spreadsheet may split at a semicolon or a tab too, and a formula could begin there.
        const auto needs_quotes = [](char c) {
            return c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
        };
        if (text.empty() || std::any_of(text.begin(), text.end(), needs_quotes)) {
            out_ += enclosed(text, '"');
        } else {
            out_ += text;
        }
    }

    OutputOptions options_;
    bool has_headings_ = true;
    std::string out_;
};

}  // namespace

std::unique_ptr<Writer> make_csv_writer(const OutputOptions& options) {
    return std::make_unique<CsvWriter>(options);
}

}  // namespace formsql
