// is_whole_turtle, which tells whether a graph in Turtle or a related format has broken off. It reads tokens
// and no triples, in linear time and with no recursion.
#pragma once

#include <string_view>

namespace formsql::sparql {

/// Whether `text` has only tokens of TriG 1.2, and ends with a statement and outside all brackets. TriG has
/// all the tokens of Turtle, N-Triples and N-Quads.
bool is_whole_turtle(std::string_view text);

}  // namespace formsql::sparql
