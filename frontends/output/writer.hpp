// Writer, which turns the rows of an answer into text in one output format. To add a format, write it in a
// file of its own and list it in writer.cpp.
#pragma once

#include <memory>

#include "mediator/execution/row_sink.hpp"

namespace formsql {

struct OutputOptions {
    bool is_terminal = false;  ///< If true, control characters are not passed on.
    size_t width = 0;          ///< The width that a table must fit in; 0 for no limit.
    bool colour = false;
    bool spreadsheet = false;  ///< If true, CSV escapes text that looks like a formula.
};

class Writer : public RowSink {
public:
    /// Returns the text of the whole answer, which is valid until the next begin().
    virtual std::string_view finish() = 0;

    /// Leaves the headings out of later answers, if the format allows it. It is for a stream of answers with
    /// the same columns.
    virtual void continue_stream() {}
};

std::vector<std::string> writer_names();

/// Throws a usage Error for an unknown format.
std::unique_ptr<Writer> make_writer(std::string_view format, const OutputOptions& options);

/// Appends a cell as plain text. A number reads back with the same value and type, a blob is written in
/// hexadecimal, and NULL adds nothing.
void append_plain(std::string& out, const Cell& cell);

}  // namespace formsql
