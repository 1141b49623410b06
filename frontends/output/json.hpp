#pragma once

#include "mediator/execution/row_sink.hpp"

namespace formsql {

void append_json(std::string& out, const Cell& cell);

}  // namespace formsql
