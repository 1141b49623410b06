// is_whole_graph, which checks the syntax of an answer to CONSTRUCT or DESCRIBE. An endpoint that streams its
// answer has sent status 200 by the time that it fails, so it can only break off or append a message.
#pragma once

#include <string>
#include <string_view>

namespace formsql::sparql {

/// Whether `body` is a complete document of its Content-Type: N-Triples, N-Quads, Turtle, TriG, or a format
/// in JSON or XML. It is false for any other type.
bool is_whole_graph(std::string_view content_type, const std::string& body);

}  // namespace formsql::sparql
