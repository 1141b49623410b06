// Fuzzes what reads a response's status, headers and envelope: content codings, rate limits, excerpts, the
// hiding of secrets, and the signs of more rows. The first line of the input is the value of every header.

#include "base/text/charset.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "web/client/excerpt.hpp"
#include "web/http/content_coding.hpp"
#include "web/http/rate_limit_headers.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

Description described(const std::string& results) {
    return parse_description(
        "t", "request.url = 'http://h/t'\ncolumn = [{name = 'n'}]\n[results]\n" + results, "t.toml");
}

}  // namespace

void fuzz(const std::string& input) {
    static const std::vector<Description> descriptions{
        described("format = 'json'\nrows = '/r'"),
        described("format = 'json'\nrows = '/1'\npage = {field = 'p', size = 2}\nmore = '/0/on'\nerror = "
                  "'/0/e'\nempty = '/0/no'"),
        described("format = 'xml'\nrows = '/a/r'"), described("rows = 'tbody tr'")};
    const std::string first = in_two(input).first;
    const std::string rest = in_two(input).second;
    for (const char* coding : {"gzip", "deflate", "br", "zstd"})
        require(decode_content(rest, coding, 1'000'000).bytes.size() <= 1'000'000);

    Secrets secrets;
    secrets.add_header("Authorization", first);
    secrets.add_suspect_url("http://h/" + first);
    require(first.size() < 4 || secrets.occur_in(rest + first));
    secrets.hide(rest);

    HttpResponse response{.url = "http://h/t?p=2", .status = rest.size() % 2 == 0 ? 200 : 206, .body = rest};
    for (const char* name :
         {"Content-Range", "Date", "Link", "RateLimit", "X-RateLimit-Reset", "X-Total-Count"})
        response.headers.emplace_back(name, first);
    response.headers.emplace_back("X-RateLimit-Remaining", "0");
    require(requested_wait(response, {}).value_or(Duration()) >= Duration());
    require(is_utf8(excerpt_of(response)));
    for (const Description& description : descriptions)
        may_refuse([&] { read_page(description, response, {"", first.size() % 2 == 0}); });
}

}  // namespace formsql
