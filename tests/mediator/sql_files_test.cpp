// Each file of tests/sql runs with an empty cache. Every answer must be SQLite's, and must obey the
// directives above its statement, which tests/support/sql_file.hpp lists.

#include "base/text/files.hpp"
#include "tests/support/end_to_end.hpp"
#include "tests/support/sql_file.hpp"

namespace formsql {
namespace {

const std::filesystem::path kFolder = FORMSQL_SOURCE_DIR "/tests/sql";

std::vector<std::string> file_names() {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(kFolder))
        names.push_back(entry.path().stem());
    return names;
}

class SqlFiles : public EndToEnd, public testing::WithParamInterface<std::string> {};

TEST_P(SqlFiles, GiveWhatTheySay) {
    for (const SqlCase& expected : parse_sql_file(read_text_file(kFolder / (GetParam() + ".sql")))) {
        SCOPED_TRACE(expected.statement);
        if (expected.fetch) statement_options.query.widen = expected.fetch == "auto";
        if (expected.error) {
            refused(expected.statement, ErrorKind::Usage, {*expected.error});
        } else {
            ask(expected.statement, expected.means.value_or(""));
        }
        const size_t requests = sent().size();
        EXPECT_EQ(requests, expected.requests.value_or(requests));
        EXPECT_EQ(match(), expected.match.value_or(match()));
    }
}

INSTANTIATE_TEST_SUITE_P(All, SqlFiles, testing::ValuesIn(file_names()),
                         [](const auto& file) { return file.param; });

}  // namespace
}  // namespace formsql
