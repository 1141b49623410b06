// The table output format: aligned columns for people to read, narrowed to fit the terminal.

#include <unicode/uchar.h>

#include <algorithm>
#include <numeric>

#include "base/text/unicode.hpp"
#include "frontends/output/writer.hpp"

namespace formsql {
namespace {

constexpr size_t kGap = 2;
constexpr size_t kNarrowest = 4;

size_t width_of(char32_t code) {
    if (code < 0x300) return 1;
    const auto character = static_cast<UChar32>(code);
    const auto category = u_charType(character);
    if (category == U_NON_SPACING_MARK || category == U_ENCLOSING_MARK || category == U_FORMAT_CHAR ||
        (code >= 0x1160 && code < 0x1200))
        return 0;
    const int32_t east_asian = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
    return east_asian == U_EA_WIDE || east_asian == U_EA_FULLWIDTH ? 2 : 1;
}

/// The size in bytes and the width of the longest prefix of `text` that fits in `max_width` columns.
std::pair<size_t, size_t> fitting(std::string_view text, size_t max_width) {
    size_t bytes = 0;
    size_t width = 0;
    while (bytes < text.size()) {
        const Character character = first_character(text.substr(bytes));
        if (width + width_of(character.code) > max_width) break;
        width += width_of(character.code);
        bytes += character.size;
    }
    return {bytes, width};
}

class TableWriter final : public Writer {
public:
    explicit TableWriter(const OutputOptions& options) : options_(options) {}

    void begin(const std::vector<std::string>& columns) override {
        entries_.clear();
        columns_.assign(columns.size(), {});
        for (const std::string& name : columns) add_entry(name, false);
    }

    void add(std::span<const Cell> row) override {
        for (size_t i = 0; i < row.size(); ++i) {
            std::string text = row[i].kind == Cell::Kind::Null ? "NULL" : "";
            append_plain(text, row[i]);
            add_entry(text, row[i].kind == Cell::Kind::Null);
            if (row[i].kind == Cell::Kind::Text || row[i].kind == Cell::Kind::Blob) {
                columns_[i].has_text = true;
            } else {
                columns_[i].has_other = true;
            }
        }
    }

    std::string_view finish() override {
        fit();
        out_.clear();
        write_line(0, "1");
        for (const Layout& column : columns_) {
            for (size_t i = 0; i < column.width; ++i) out_ += "\u2500";
            out_ += &column == &columns_.back() ? "\n" : std::string(kGap, ' ');
        }
        for (size_t first = columns_.size(); first < entries_.size(); first += columns_.size())
            write_line(first, "");
        return out_;
    }

private:
    struct Entry {
        std::string text;
        size_t width;
        bool is_null;
    };

    struct Layout {
        size_t width = 1;
        bool has_text = false;
        bool has_other = false;

        bool is_numeric() const { return has_other && !has_text; }
    };

    void add_entry(std::string_view raw, bool is_null) {
        std::string text = printable(raw);
        const size_t width = fitting(text, std::string::npos).second;
        Layout& column = columns_[entries_.size() % columns_.size()];
        column.width = std::max(column.width, width);
        entries_.push_back({std::move(text), width, is_null});
    }

    /// Narrows the widest text columns until the table fits. A numeric column is never cut.
    void fit() {
        size_t total = kGap * (columns_.size() - 1);
        for (const Layout& column : columns_) total += column.width;
        const auto narrower = [](const Layout& a, const Layout& b) {
            return std::pair(!a.is_numeric(), a.width) < std::pair(!b.is_numeric(), b.width);
        };
        while (options_.width > 0 && total > options_.width) {
            Layout& widest = *std::max_element(columns_.begin(), columns_.end(), narrower);
            if (widest.is_numeric() || widest.width <= kNarrowest) break;
            const size_t cut = widest.width > options_.width ? widest.width - options_.width : 1;
            widest.width -= cut;
            total -= cut;
        }
    }

    void write_line(size_t first, std::string_view style) {
        for (size_t i = 0; i < columns_.size(); ++i) {
            Entry entry = entries_[first + i];
            if (entry.width > columns_[i].width) {
                const auto [bytes, width] = fitting(entry.text, columns_[i].width - 1);
                entry = {entry.text.substr(0, bytes) + "\u2026", width + 1, false};
            }
            const std::string_view entry_style = entry.is_null ? "2" : style;
            if (options_.colour && !entry_style.empty())
                entry.text = "\x1b[" + std::string(entry_style) + "m" + entry.text + "\x1b[0m";
            const std::string padding(columns_[i].width - entry.width, ' ');
            const bool is_last = i + 1 == columns_.size();
            out_ += columns_[i].is_numeric() ? padding + entry.text : entry.text + (is_last ? "" : padding);
            out_ += is_last ? "\n" : std::string(kGap, ' ');
        }
    }

    OutputOptions options_;
    std::vector<Layout> columns_;
    std::vector<Entry> entries_;  // The entries are stored row by row, with the headings first.
    std::string out_;
};

}  // namespace

std::unique_ptr<Writer> make_table_writer(const OutputOptions& options) {
    return std::make_unique<TableWriter>(options);
}

}  // namespace formsql
