// Fuzzes what reads a response's status, headers and envelope: content codings, rate limits, excerpts, the
// hiding of secrets, the signs of more rows, and the shapes of rows. The first line of the input is the value
// of every header.

#include "base/text/charset.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "web/client/excerpt.hpp"
#include "web/formats/json_trail.hpp"
#include "web/http/content_coding.hpp"
#include "web/http/rate_limit_headers.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/loader/load_description.hpp"
#include "wrappers/search/cursor_overlap.hpp"
#include "wrappers/search/running_groups.hpp"

namespace formsql {
namespace {

Description described(const std::string& results, const std::string& columns = "") {
    return parse_description(
        "t",
        fmt::format("request.url = 'http://h/t'\ncolumn = [{{name = 'n'}}, {}]\n[results]\n{}", columns,
                    results),
        "t.toml");
}

/// Descriptions of rows that are nested, embedded or grouped, or alone.
std::vector<Description> other_shapes() {
    const std::string by_column = "\ncursor = {field = 'c', column = 'n'}";
    return {described("format = 'json'\nrow = ''", "{name = 'm', markup = true, without = 'sup'}"),
            described("format = 'json'\nrows = '/*/*/r'\ncursor.select = '/c'",
                      "{name = 'a', select = '2/n'}, {name = 'b', select = '0-1#'}"),
            described("format = 'jsonl'\ntotal = '/t'\ncursor = {field = 'c', select = '/-1/n'}"),
            described("format = 'json'\nrows = '/r'\nembedded = {select = 'script', pattern = '=(.*)'}"),
            described("rows = 'tr'\nembedded = '/h'\nnext = '.next'"),
            described("format = 'xml'\nrows = '/a/*/r'\nitems = '/a/*'" + by_column,
                      "{name = 'm', select = '../m', markup = true}"),
            described("rows = 'tr'\nitems = 'tbody'" + by_column, "{name = 'g', above = 'h2, h3, .g'}"),
            described("row = ''")};
}

/// Reads the response as two pages of one search, so that the second overlaps the first.
void read_twice(const Description& description, const HttpResponse& response) {
    RunningGroups groups(description.schema);
    CursorOverlap overlap(description);
    for (int i = 0; i < 2; ++i) {
        Page page = read_page(description, response);
        groups.run_into(page);
        overlap.drop_from(page);
        size_t rows = 0;
        for (const Item& item : page.items) rows += item.rows;
        require(page.items.empty() || rows == page.rows.size());
    }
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
    static const std::vector<Description> shapes = other_shapes();
    for (const Description& description : shapes)
        may_refuse([&] { read_twice(description, {response.url, 200, {}, rest}); });
    may_refuse([&] { RelativePointer::parse(first); });
}

}  // namespace formsql
