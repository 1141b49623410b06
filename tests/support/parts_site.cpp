#include "tests/support/parts_site.hpp"

#include "base/text/units.hpp"
#include "testbed/random.hpp"
#include "testbed/sites/data.hpp"

namespace formsql {
namespace {

constexpr std::string_view kPartsDescription = R"(
[request]
url = "${TESTBED_SITE}/parts"
rate = "unlimited"
[results]
format = "json"
rows = "/rows"
total = "/total"
[[column]]
name = "id"
type = "integer"
[[column]]
name = "code"
op = { "=" = "code", ">=" = "from", "<=" = "to" }
[[column]]
name = "name"
op = { contains = "name" }
ignore_case = true
[[column]]
name = "airport"
op = { "=" = "airport" }
[[column]]
name = "weight"
type = "integer"
)";

constexpr std::string_view kKeywordBox = "[[column]]\nname = 'word'\nout = false\nop = { '=' = 'word' }\n";

constexpr const char* kCodesTable =
    "CREATE TABLE codes(a TEXT COLLATE NOCASE, b TEXT COLLATE NOCASE, r TEXT COLLATE RTRIM, n INTEGER, u);"
    "INSERT INTO codes VALUES ('bos', 'lax', 'abc  ', 7, 7), ('LAX', 'abc', 'BOS ', 12, '7'),"
    " ('ABC', 'nut', '7', 1000, 'abc'), ('bolt', NULL, NULL, NULL, NULL), ('07', 'BOS', '12 ', -5, 12.0)";

struct Part {
    int64_t id;
    std::string code;
    std::string name;
    std::string airport;
    int64_t weight;
};

const std::vector<Part>& all_parts() {
    static const std::vector<Part> parts = [] {
        constexpr std::array kCodes{"7",  "07",  "007", "7.0", "12",   "1000",   "1e3",   "999",
                                    "-5", "abc", "ABC", "Abc", "abc ", "\u0101", "\u00C4"};
        constexpr std::array kColours{"Red", "red", "Blue", "\u00C4cht"};
        constexpr std::array kKinds{"bolt", "Bolt", "nut", "washer"};
        Random random(4);
        std::vector<Part> made;
        for (size_t i = 0; i < 4 * kCodes.size(); ++i) {
            const std::string colour = random.pick(kColours);
            made.push_back({std::ssize(made) + 1, kCodes.at(i % kCodes.size()),
                            colour + " " + random.pick(kKinds), kAirports.at(random.below(3)),
                            random.pick(std::array{1, 7, 12})});
        }
        return made;
    }();
    return parts;
}

bool is_found(const Part& part, const Field& field) {
    if (field.name == "code") return part.code == field.value;
    if (field.name == "from") return part.code >= field.value;
    if (field.name == "to") return part.code <= field.value;
    if (field.name == "airport") return part.airport == field.value;
    return folded(part.name).find(folded(field.value)) != std::string::npos;
}

ServerResponse answer_with_parts(const ServerRequest& request) {
    if (request.path() != "/parts") return answer_as_sites(request);
    const Fields fields = request.fields();
    std::vector<std::string> rows;
    for (const Part& part : all_parts()) {
        if (std::all_of(fields.begin(), fields.end(),
                        [&](const Field& field) { return is_found(part, field); }))
            rows.push_back(
                fmt::format(R"({{"id": {}, "code": "{}", "name": "{}", "airport": "{}", "weight": {}}})",
                            part.id, part.code, part.name, part.airport, part.weight));
    }
    return {fmt::format(R"({{"total": {}, "rows": [{}]}})", rows.size(), join(rows, ",")), 200,
            "application/json"};
}

}  // namespace

WithParts::WithParts() {
    site.answer_with(answer_with_parts);
    describe("parts", std::string(kPartsDescription));
    describe("finds", fmt::format("{}{}", kPartsDescription, kKeywordBox));
    Database(mine_path, "the local tables").script(kCodesTable);

    oracle.rows("ATTACH " + enclosed(mine_path, '\'') + " AS mine");
    oracle.rows("CREATE TABLE parts(id INTEGER, code TEXT, name TEXT, airport TEXT, weight INTEGER)");
    for (const Part& part : all_parts())
        oracle.rows(fmt::format("INSERT INTO parts VALUES ({}, '{}', '{}', '{}', {})", part.id, part.code,
                                part.name, part.airport, part.weight));
    oracle.rows(
        "CREATE TABLE finds AS SELECT parts.*, CAST(column1 AS TEXT) AS word FROM parts JOIN (VALUES "
        "('bolt'), ('nut'), ('red')) ON name LIKE '%' || column1 || '%'");
}

}  // namespace formsql
