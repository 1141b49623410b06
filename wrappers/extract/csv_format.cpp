// The result format for CSV. It detects the separator and the line of headings, and finds each column by its
// heading.

#include <algorithm>

#include "base/text/charset.hpp"
#include "base/text/csv_body.hpp"
#include "base/text/strings.hpp"
#include "web/html/table.hpp"
#include "wrappers/extract/row_builder.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxLinesBeforeHeadings = 100;

using Cells = std::vector<std::string>;

/// A CSV has no structure to select from, so a `select` is a text that the file must contain.
struct LiteralText final : Path {};

/// A line that may be that of the headings, and a reader that has just passed it.
struct Layout {
    CsvReader reader;
    Cells headings;
    std::vector<size_t> positions = {};  // The cell index of each column of the description.
    size_t found = 0;
    std::optional<size_t> missing = {};  // The first column whose heading the line lacks.

    auto rank() const { return std::pair(found, headings.size()); }
};

Layout layout_at(const CsvReader& reader, const Cells& cells, const Description& description) {
    Layout layout{reader, cells, std::vector<size_t>(description.columns.size())};
    Cells keys;
    for (const std::string& cell : cells) keys.push_back(heading_key(cell));
    for (size_t i = 0; i < layout.positions.size(); ++i) {
        if (!description.schema[i].is_listed()) continue;
        const auto found = std::find(keys.begin(), keys.end(), heading_key(description.columns[i].heading));
        if (found == keys.end()) {
            layout.missing = layout.missing.value_or(i);
            continue;
        }
        if (std::count(found, keys.end(), *found) > 1)
            throw source_error("the heading '{}' is there twice", *found);
        layout.positions[i] = static_cast<size_t>(found - keys.begin());
        ++layout.found;
    }
    return layout;
}

/// The first line that has all the headings, or else the one that has the most. Of several separators, the
/// one that makes the most cells wins.
std::optional<Layout> find_layout(std::string_view text, const Description& description) {
    std::optional<Layout> best;
    for (const char separator : kCsvSeparators) {
        CsvReader reader(text, separator);
        try {
            for (Cells cells; reader.line() < kMaxLinesBeforeHeadings && reader.next(cells);) {
                const Layout layout = layout_at(reader, cells, description);
                if (!best || layout.rank() > best->rank()) best = layout;
                if (!layout.missing) break;
            }
        } catch (const Error& error) {
            if (error.kind() == ErrorKind::Source) throw;
            // With the wrong separator, quotes need not pair up.
        }
    }
    return best;
}

class CsvDocument final : public Document {
public:
    explicit CsvDocument(HttpResponse& response)
        : body_(decode_text(std::move(response.body), charset_in_content_type(response.content_type()),
                            response.charset)) {}

    std::optional<std::string> first(const Locator& locator) const override {
        const size_t at = body_.text.find(locator.select);
        if (at == std::string::npos) return std::nullopt;
        if (locator.select.empty()) return locator.refine(body_.text);
        const size_t start = at + locator.select.size();
        return locator.refine(
            squeezed(body_.text.substr(start, body_.text.find_first_of("\r\n", start) - start)));
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        std::optional<Layout> layout = find_layout(body_.text, description);
        if (!layout || layout->missing) {
            if (!layout || may_be_a_message(*layout, description)) return false;
            throw missing_heading(*layout, description);
        }
        const CsvBody table = read_csv_body(layout->reader, layout->headings);
        for (const std::string& warning : table.warnings) rows.warn(warning);
        rows.doubt_characters(body_.doubt);
        for (const Cells& cells : table.records) {
            rows.begin_row();
            for (size_t i = 0; i < layout->positions.size(); ++i) {
                if (description.schema[i].is_listed()) rows.set_lines(i, cells[layout->positions[i]], '\n');
            }
        }
        return true;
    }

private:
    /// Whether the response may say, in place of a table, that nothing was found.
    bool may_be_a_message(const Layout& layout, const Description& description) const {
        const std::optional<Locator>& empty = description.results.empty;
        if (empty && empty->header.empty() && first(*empty)) return true;
        return layout.found == 0 && (layout.headings.size() < 2 || empty || description.results.total);
    }

    Error missing_heading(const Layout& layout, const Description& description) const {
        const size_t column = layout.missing.value_or(0);
        return source_error("the CSV has no heading '{}' for the column {}; line {} has: {}{}",
                            description.columns[column].heading, description.schema[column].name,
                            layout.reader.line(), abridged(squeezed(join(layout.headings, ", ")), 300),
                            body_.doubt.empty() ? "" : "; " + body_.doubt + ", so `charset` may help");
    }

    DecodedText body_;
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
