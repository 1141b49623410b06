#include "base/text/csv.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {

void CsvReader::skip_line_end() {
    // A program that writes CRLF to a file in Windows' text mode ends its lines with CR CR LF.
    if (text_.substr(at_, 3) == "\r\r\n") ++at_;
    at_ += text_.substr(at_, 2) == "\r\n" ? 2U : 1U;
    ++line_;
}

void CsvReader::read_quoted(std::string& cell) {
    for (++at_;; ++at_) {
        const size_t quote = text_.find('"', at_);
        if (quote == std::string_view::npos) throw usage_error("line {}: a quote is never closed", line_);
        cell += text_.substr(at_, quote - at_);
        at_ = quote + 1;
        if (at_ == text_.size() || text_[at_] != '"') break;
        cell += '"';
    }
    line_ += static_cast<size_t>(std::count(cell.begin(), cell.end(), '\n'));
}

void CsvReader::read_cell(std::string& cell) {
    const size_t first = text_.find_first_not_of(' ', at_);
    if (first != std::string_view::npos && text_[first] == '"') {
        at_ = first;
        read_quoted(cell);
        const size_t after = std::min(text_.find_first_not_of(' ', at_), text_.size());
        if (after == text_.size() || text_[after] == separator_ || text_[after] == '\r' ||
            text_[after] == '\n') {
            at_ = after;
        } else if (cell.find('\n') != std::string::npos) {
            throw usage_error("line {}: a quote is never closed", record_line_);
        }
    }
    const size_t start = at_;
    while (at_ < text_.size() && text_[at_] != separator_ && !at_line_end()) ++at_;
    cell += text_.substr(start, at_ - start);
}

bool CsvReader::next(std::vector<std::string>& cells) {
    const size_t last_line = line_;
    while (at_ < text_.size() && at_line_end()) skip_line_end();
    if (at_ == text_.size()) return false;
    record_line_ = line_;
    follows_empty_line_ = line_ > last_line + 1;
    cells.clear();
    read_cell(cells.emplace_back());
    while (at_ < text_.size() && !at_line_end()) {
        ++at_;
        read_cell(cells.emplace_back());
    }
    return true;
}

size_t filled_width(const std::vector<std::string>& cells) {
    size_t width = cells.size();
    while (width > 0 && trimmed(cells[width - 1]).empty()) --width;
    return width;
}

}  // namespace formsql
