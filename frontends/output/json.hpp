// The JSON encoding of one result cell, which the JSON output formats and the server share.
#pragma once

#include "mediator/execution/row_sink.hpp"

namespace formsql {

void append_json(std::string& out, const Cell& cell);

}  // namespace formsql
