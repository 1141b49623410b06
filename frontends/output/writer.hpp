#pragma once

#include <memory>

#include "mediator/execution/row_sink.hpp"

namespace formsql {

struct OutputOptions {
    bool is_terminal = false;  ///< then no control character is passed on
    size_t width = 0;          ///< that a table is cut to; 0 for any
    bool colour = false;
    bool spreadsheet = false;  ///< CSV keeps what looks like a formula as text
};

/// Turns an answer into text. To add a format, write it in a file of its own and list it in writer.cpp.
class Writer : public RowSink {
public:
    /// The whole answer, valid until the next begin().
    virtual std::string_view finish() = 0;

    /// For a stream of answers with the same columns: leaves the headings out from now on, if the format can.
    virtual void continue_stream() {}
};

std::vector<std::string> writer_names();

/// Throws a usage Error for an unknown format.
std::unique_ptr<Writer> make_writer(std::string_view format, const OutputOptions& options);

/// A number so that it reads back the same, a real as a real; a blob in hexadecimal; nothing for NULL.
void append_plain(std::string& out, const Cell& cell);

}  // namespace formsql
