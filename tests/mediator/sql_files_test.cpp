// Runs each file of tests/sql with an empty cache. Every answer must be SQLite's, and the comments above a
// statement may say more:
//
//     -- requests: 2          -- match: exact          -- means: SELECT ...          -- error: words of the
//     message
//     -- fetch: auto          (from here on)

#include "base/text/files.hpp"
#include "base/text/strings.hpp"
#include "tests/support/end_to_end.hpp"

namespace formsql {
namespace {

const std::filesystem::path kFolder = FORMSQL_SOURCE_DIR "/tests/sql";

std::vector<std::string> file_names() {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(kFolder))
        names.push_back(entry.path().stem());
    return names;
}

std::string said(std::string_view comments, const std::string& key) {
    const size_t at = comments.find("-- " + key + ": ");
    if (at == std::string_view::npos) return "";
    comments.remove_prefix(at + key.size() + 5);
    return std::string(comments.substr(0, comments.find('\n')));
}

class SqlFiles : public EndToEnd, public testing::WithParamInterface<std::string> {
protected:
    void check(std::string_view comments, const std::string& statement) {
        SCOPED_TRACE(statement);
        if (!said(comments, "fetch").empty())
            statement_options.query.widen = said(comments, "fetch") == "auto";
        if (const std::string words = said(comments, "error"); !words.empty()) {
            refused(statement, ErrorKind::Usage, {words});
        } else {
            ask(statement, said(comments, "means"));
        }
        const std::string requests = std::to_string(sent().size());
        EXPECT_THAT(said(comments, "requests"), testing::AnyOf("", requests));
        EXPECT_THAT(said(comments, "match"), testing::AnyOf("", match()));
    }
};

TEST_P(SqlFiles, GiveWhatTheySay) {
    const std::string script = read_text_file(kFolder / (GetParam() + ".sql"));
    sql::Lexer lexer(script);
    const char* done = script.data();
    for (sql::Tokens tokens; lexer.next_statement(tokens);) {
        const std::string_view statement = sql::text_of(tokens.front(), tokens.back());
        check({done, statement.data()}, std::string(statement));
        done = statement.data() + statement.size();
    }
    EXPECT_NE(done, script.data());
}

INSTANTIATE_TEST_SUITE_P(All, SqlFiles, testing::ValuesIn(file_names()),
                         [](const auto& own) { return own.param; });

}  // namespace
}  // namespace formsql
