// Fuzzes the readers of refreshes and of answers that give tokens. The input is a header's value, a line
// break, and a body.

#include "tests/fuzz/fuzz.hpp"
#include "web/client/page_refresh.hpp"
#include "web/client/token_answer.hpp"
#include "web/http/authorization.hpp"
#include "web/http/refresh.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    const std::string first = in_two(input).first;
    const std::string rest = in_two(input).second;
    if (const std::optional<Refresh> refresh = parse_refresh(input))
        require(refresh->delay >= Duration() && input.find(refresh->reference) != std::string::npos);
    const Headers headers{{"Refresh", first}, {"Content-Type", first}};
    if (const std::optional<PageRefresh> refresh = refresh_of({"http://h/a?b", 200, headers, rest}))
        require(refresh->to.starts_with("http"));
    require(!has_control_character(basic_authorization(first, rest)));
    for (const int status : {200, 400}) {
        const TokenAnswer answer({"http://h/", status, headers, rest});
        require(answer.token({}) != "" && answer.lifetime().value_or(Duration()) >= Duration());
        answer.complaint();
        may_refuse([&] { answer.token({.steps = parse_json_pointer(first)}); });
    }
}

}  // namespace formsql
