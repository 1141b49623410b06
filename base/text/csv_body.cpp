#include "base/text/csv_body.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

struct Record {
    std::vector<std::string> cells;
    size_t line;
    bool follows_gap;  // A blank line, or one of separators alone, stands above it.
};

/// Whether a line begins as a remark does, and not with a plain value.
bool begins_like_a_note(const Record& record) {
    const std::string_view text = trimmed(record.cells.front());
    return text.starts_with('#') || text.starts_with('*') ||
           (text.find_first_of(" :") != std::string_view::npos &&
            text.find_first_not_of("0123456789 :-/.TZ+") != std::string_view::npos);
}

/// The position of the first note below the table, or else the number of records. No note has the shape of a
/// full row, and the first is set off by a gap or lacks separators that all rows have.
size_t start_of_notes(std::span<const Record> records, size_t width) {
    const auto is_full = [&](const Record& record) {
        return record.cells.size() == width && filled_width(record.cells) > 1;
    };
    size_t tail = records.size();
    while (tail > 0 && !is_full(records[tail - 1])) --tail;
    if (width < 2) return records.size();
    bool has_gaps = false;
    bool has_short_lines = false;
    for (size_t i = 0; i < records.size(); ++i) {
        const Record& record = records[i];
        const bool is_set_off =
            (record.follows_gap && !has_gaps && i > 0) || (record.cells.size() == 1 && !has_short_lines);
        if (i >= tail && is_set_off && begins_like_a_note(record)) return i;
        has_gaps = has_gaps || (record.follows_gap && i > 0);
        has_short_lines = has_short_lines || record.cells.size() < width;
    }
    return records.size();
}

bool is_sum_label(const std::string& cell) {
    static const std::set<std::string> labels{"total", "totals", "total:", "grand total",
                                              "sum",   "summe",  "gesamt"};
    return labels.contains(folded(trimmed(cell)));
}

class BodyReader {
public:
    explicit BodyReader(const std::vector<std::string>& headings) : headings_(headings) {}

    CsvBody read(CsvReader& reader) && {
        std::vector<Record> records = records_of(reader);
        const size_t notes = start_of_notes(records, headings_.size());
        if (notes > 1 && is_sum_label(records[notes - 1].cells.front()))
            warn(Doubt::Sum, records[notes - 1], "looks like a sum of the others, and is read as a row");
        if (notes < records.size())
            warn(Doubt::Note, records[notes], "is taken for a note, and skipped with all below it");
        for (Record& record : std::span(records).first(notes)) add(record);
        return std::move(body_);
    }

private:
    enum class Doubt : uint8_t { Blank, Comment, Headings, Note, Short, Sum };

    void warn(Doubt doubt, const Record& record, std::string_view message) {
        if (!told_.insert(doubt).second) return;
        const std::string start = abridged(squeezed(record.cells.front()));
        body_.warnings.push_back(
            fmt::format("line {}{} {}", record.line, start.empty() ? "" : ", '" + start + "',", message));
    }

    std::vector<Record> records_of(CsvReader& reader) {
        std::vector<Record> records;
        bool gap = false;
        for (std::vector<std::string> cells; reader.next(cells);) {
            Record record{cells, reader.line(), gap || reader.follows_empty_line()};
            // Programs write "" for a NULL that is alone on its line.
            gap = is_blank(cells) && (headings_.size() > 1 || cells != std::vector<std::string>(1));
            if (!gap) {
                records.push_back(std::move(record));
            } else if (cells.size() == headings_.size()) {
                warn(Doubt::Blank, record,
                     "has only empty cells; such lines are skipped, and are not rows of NULLs");
            }
        }
        return records;
    }

    void add(Record& record) {
        std::vector<std::string>& cells = record.cells;
        const size_t width = headings_.size();
        if (width > 1 && cells == headings_)
            return warn(Doubt::Headings, record, "repeats the headings, and is skipped");
        if (cells.size() != width && cells.front().starts_with("# "))
            return warn(Doubt::Comment, record, "is taken for a comment, and skipped");
        if (filled_width(cells) > width)
            throw usage_error("line {} has {} cells under {} headings", record.line, filled_width(cells),
                              width);
        if (cells.size() < filled_width(headings_)) {
            warn(Doubt::Short, record,
                 fmt::format("has {} under {} headings; missing cells are NULL",
                             counted(cells.size(), "cell"), width));
        }
        cells.resize(width);
        body_.records.push_back(std::move(cells));
    }

    const std::vector<std::string>& headings_;
    std::set<Doubt> told_;
    CsvBody body_;
};

}  // namespace

CsvBody read_csv_body(CsvReader& reader, const std::vector<std::string>& headings) {
    return BodyReader(headings).read(reader);
}

}  // namespace formsql
