// Fuzzes the small readers: CSV, JSON, charsets, numbers, units, patterns, URLs, Link headers and
// robots.txt.

#include "base/text/charset.hpp"
#include "base/text/json_escape.hpp"
#include "base/text/unicode.hpp"
#include "base/text/units.hpp"
#include "capabilities/regions/pattern.hpp"
#include "capabilities/values/date.hpp"
#include "mediator/attach/csv_table.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "web/client/robots.hpp"
#include "web/formats/json.hpp"
#include "web/formats/numbers.hpp"
#include "web/http/message.hpp"
#include "web/http/url.hpp"

namespace formsql {

void fuzz(const std::string& input) {
    const std::string first = in_two(input).first;
    const std::string rest = in_two(input).second;
    require(is_utf8(decode_text(rest, charset_in_content_type(first)).text) && is_utf8(printable(input)));
    require(JsonText(json_string(input)).root().text() == input || !is_utf8(input));
    require(percent_decoded(percent_encoded(input)) == input);
    may_refuse([&] { read_csv_table(input); });
    may_refuse([&] { encode_text(rest, charset_for(first).value_or("GBK")); });
    may_refuse([&] {
        const JsonText json(rest);
        require(is_utf8(json.root().text()));
        json.root().follow(parse_json_pointer(first));
    });
    for (const Type type : {Type::Integer, Type::Real}) read_amount(first, type, rest.empty() ? '.' : ',');
    parse_duration(first);
    parse_size(first);
    first_day_from(first);
    for (const Type type : {Type::Text, Type::Date, Type::Timestamp}) {
        like(type, first, '\\').constraint.intersect(glob(type, rest).constraint).complement();
    }
    require(resolve_url("http://h/a?b", first).value_or("http").starts_with("http"));
    without_credentials(first);
    form_decoded(first);
    link_target(input, "next");
    Robots(rest).allow(first);
}

}  // namespace formsql
