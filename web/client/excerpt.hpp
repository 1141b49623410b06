// Finds the part of a site's answer that tells a person what went wrong, for quoting in an error. Each
// function returns one short line, which is empty if the answer says nothing.
#pragma once

#include <string>

#include "web/http/message.hpp"

namespace formsql {

class Json;
struct Element;

/// The texts under members such as `message`, `error` and `detail`; empty if there is no such member.
std::string message_in(const Json& json);

/// The message if there is one, and otherwise the beginning of the value.
std::string excerpt_of(const Json& json);

/// The title of an HTML document, and its alert or else the beginning of its main text.
std::string excerpt_of(const Element& document);

/// The excerpt of a body in any format.
std::string excerpt_of(const HttpResponse& response);

/// A copy of `response` with no more of the body than an excerpt needs.
HttpResponse head_of(const HttpResponse& response);

/// The excerpt as a sentence to put at the end of a message.
std::string quotation(const std::string& excerpt);

}  // namespace formsql
