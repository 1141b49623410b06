// The markdown output format: a GitHub table, with cells escaped so that a site's text cannot become markup.

#include "base/text/unicode.hpp"
#include "frontends/output/writer.hpp"

namespace formsql {
namespace {

class MarkdownWriter final : public Writer {
public:
    void begin(const std::vector<std::string>& columns) override {
        out_.clear();
        if (!has_headings_) return;
        for (const std::string& column : columns) append_cell(column);
        out_ += "|\n";
        for (size_t i = 0; i < columns.size(); ++i) out_ += "|---";
        out_ += "|\n";
    }

    void add(std::span<const Cell> row) override {
        for (const Cell& cell : row) {
            std::string text;
            append_plain(text, cell);
            append_cell(text);
        }
        out_ += "|\n";
    }

    std::string_view finish() override { return out_; }
    void continue_stream() override { has_headings_ = false; }

private:
    void append_cell(std::string_view text) {
        out_ += "| ";
        for (const char c : printable(text, "\n")) {
            if (std::string_view("\\|`*_[]<>&~$").find(c) != std::string_view::npos) out_ += '\\';
            out_ += c == '\n' ? std::string_view("<br>") : std::string_view(&c, 1);
        }
        out_ += ' ';
    }

    bool has_headings_ = true;
    std::string out_;
};

}  // namespace

std::unique_ptr<Writer> make_markdown_writer(const OutputOptions& /*options*/) {
    return std::make_unique<MarkdownWriter>();
}

}  // namespace formsql
