#pragma once

#include "mediator/vtab/access.hpp"
#include "mediator/vtab/source_tables.hpp"

struct sqlite3_index_info;

namespace formsql {

/// Begins the text of a plan that cannot be carried out. The reason follows.
constexpr std::string_view kRefused = "refused: ";

/// Answers SQLite's planner: which conditions a scan takes, and at what cost. SQLite checks them all again.
/// A plan that leaves a mandatory column unbound is rejected, so that SQLite looks for another.
int best_index(SourceTable& table, const Schema& schema, sqlite3_index_info& info);

}  // namespace formsql
