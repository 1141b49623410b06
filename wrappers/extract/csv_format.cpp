// The result format for CSV. It detects the separator and the line of headings, and finds each column by its
// heading.

#include <algorithm>

#include "base/text/charset.hpp"
#include "base/text/csv.hpp"
#include "web/html/table.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxLinesBeforeHeadings = 100;

using Cells = std::vector<std::string>;

/// A CSV has no structure to select from, so a `select` is a text that the file must contain.
struct LiteralText final : Path {};

/// A reader that has just passed the line with the headings.
struct Layout {
    CsvReader reader;
    std::vector<size_t> positions;  // The cell index of each column of the description.
    size_t width;
};

std::optional<std::vector<size_t>> positions_in(Cells cells, const Description& description) {
    for (std::string& cell : cells) cell = heading_key(cell);
    std::vector<size_t> positions(description.columns.size());
    for (size_t i = 0; i < positions.size(); ++i) {
        if (!description.schema[i].shown) continue;
        const auto found = std::find(cells.begin(), cells.end(), heading_key(description.columns[i].heading));
        if (found == cells.end()) return std::nullopt;
        if (std::count(found, cells.end(), *found) > 1)
            throw source_error("the heading '{}' is there twice", *found);
        positions[i] = static_cast<size_t>(found - cells.begin());
    }
    return positions;
}

std::optional<Layout> layout_with(char separator, std::string_view text, const Description& description) {
    CsvReader reader(text, separator);
    try {
        for (Cells cells; reader.line() < kMaxLinesBeforeHeadings && reader.next(cells);) {
            if (auto positions = positions_in(cells, description))
                return Layout{reader, std::move(*positions), cells.size()};
        }
    } catch (const Error& error) {
        if (error.kind() == ErrorKind::Source) throw;
        // With the wrong separator, quotes need not pair up.
    }
    return std::nullopt;
}

class CsvDocument final : public Document {
public:
    explicit CsvDocument(HttpResponse& response)
        : text_(
              decode_text(std::move(response.body), charset_in_content_type(response.content_type())).text) {}

    std::optional<std::string> first(const Locator& locator) const override {
        const size_t at = text_.find(locator.select);
        if (at == std::string::npos) return std::nullopt;
        if (locator.select.empty()) return locator.refine(text_);
        const size_t start = at + locator.select.size();
        return locator.refine(squeezed(text_.substr(start, text_.find_first_of("\r\n", start) - start)));
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        std::optional<Layout> best;
        for (const char separator : kCsvSeparators) {
            std::optional<Layout> layout = layout_with(separator, text_, description);
            if (layout && (!best || layout->width > best->width)) best = std::move(layout);
        }
        if (!best) return false;
        for (Cells cells; best->reader.next(cells);) {
            if (!is_blank(cells)) add_row(cells, *best, description, rows);
        }
        return true;
    }

private:
    static void add_row(Cells& cells, const Layout& layout, const Description& description,
                        RowBuilder& rows) {
        while (cells.size() > layout.width && trimmed(cells.back()).empty()) cells.pop_back();
        if (cells.size() > layout.width) {
            throw source_error("line {} has {} cells under {} headings", layout.reader.line(), cells.size(),
                               layout.width);
        }
        rows.begin_row();
        for (size_t i = 0; i < layout.positions.size(); ++i) {
            if (description.schema[i].shown && layout.positions[i] < cells.size())
                rows.set_text(i, squeezed(cells[layout.positions[i]]));
        }
    }

    std::string text_;
};

class CsvFormat final : public Format {
public:
    std::shared_ptr<const Path> compile(const std::string& /*select*/) const override {
        return std::make_shared<LiteralText>();
    }
    void locate_by_name(const std::string& name, ColumnSpec& column) const override { column.heading = name; }
    bool needs_rows() const override { return false; }
    bool selects_cells() const override { return false; }
    bool has_headings() const override { return true; }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<CsvDocument>(response);
    }
};

}  // namespace

const Format& csv_format() {
    static const CsvFormat format;
    return format;
}

}  // namespace formsql
