// Tests of `formsql add` and of the descriptions that it writes. scripts/test-applications holds those
// against the real applications.

#include "base/text/files.hpp"
#include "base/text/strings.hpp"
#include "frontends/ready/site_files.hpp"
#include "frontends/ready/site_root.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"
#include "web/http/url.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

std::string likeliest_root(std::string_view kind, std::string_view url) {
    return possible_roots(kind_named(kind), url).urls.front();
}

TEST(SiteRoot, IsFoundInWhatPeoplePaste) {
    const std::vector<std::array<std::string_view, 3>> cases{
        {"wordpress", "https://a.example", "https://a.example"},
        {"wordpress", " a.example/blog// ", "https://a.example/blog"},
        {"WordPress", "a.example:8443/?p=7#more", "https://a.example:8443"},
        {"wordpress", "http://a.example/blog/wp-json/wp/v2/posts?page=2", "http://a.example/blog"},
        {"wordpress", "http://a.example/feedback/wp-admin/edit.php", "http://a.example/feedback"},
        {"wordpress", "http://ada:se%40cret@a.example/", "http://a.example"},
        {"mediawiki", "https://a.example/w/api.php?action=help", "https://a.example/w"},
        {"mediawiki", "https://a.example/wiki/index.php/Talk:A/b", "https://a.example/wiki"},
        {"mediawiki", "https://a.example/wiki/Main_Page", "https://a.example/w"},
        {"redmine", "https://a.example/r/projects/x/issues?set_filter=1", "https://a.example/r"},
        {"redmine", "https://a.example/issues.json?key=secret", "https://a.example"},
        {"prometheus", "http://[::1]:9090/graph?g0.expr=up", "http://[::1]:9090"},
        {"prometheus", "http://a.example/metrics/api/v1/", "http://a.example/metrics"},
        {"public-inbox", "https://a.example/lists/dev/", "https://a.example/lists/dev"},
        {"public-inbox", "https://a.example/dev/1-x@b.example/T/#u", "https://a.example/dev"},
        {"public-inbox", "https://a.example/dev/new.atom", "https://a.example/dev"},
    };
    for (const auto& [kind, url, root] : cases) EXPECT_EQ(likeliest_root(kind, url), root) << url;
}

TEST(SiteRoot, IsRefusedWithoutQuotingTheUrl) {
    for (const char* url : {"ftp://ada:hunter2@a.example/x", "https://ada:hunter2@a.example:port/x",
                            "./hunter2", "/srv/hunter2", "https://", "https://ada:hunter2@a.example/"}) {
        EXPECT_THAT([&] { likeliest_root("public-inbox", url); },
                    testing::ThrowsMessage<Error>(
                        AllOf(HasSubstr("https://example.org/"), Not(HasSubstr("hunter2")))))
            << url;
    }
}

class Add : public Program {
protected:
    std::filesystem::path added() const { return folder.path() / "added"; }

    /// Writes a site's files, and loads its tables.
    std::vector<Description> load(const Kind& kind, const std::string& url, bool logs_in) {
        const SiteFiles site_files(kind, possible_roots(kind, url).urls.front(), "my", added());
        site_files.write(true);
        const SiteFiles::File& common = site_files.files().front();
        const size_t login = common.text.rfind("\n\n");
        if (logs_in)
            write_file(common.path,
                       common.text.substr(0, login) + replace_all(common.text.substr(login), "\n# ", "\n"));
        const auto read_variable = [&](const std::string& name) -> std::optional<std::string> {
            EXPECT_THAT(site_files.filled_in(kind.login), HasSubstr(name));
            ++variables_read;
            return "value";
        };
        std::vector<Description> tables;
        for (const SiteFiles::File& table : site_files.files()) {
            if (&table != &common)
                tables.push_back(parse_description(table.path.stem(), table.text, table.path, read_variable));
        }
        return tables;
    }

    int variables_read = 0;
};

TEST_F(Add, EveryDescriptionLoadsWithAndWithoutItsLogin) {
    ASSERT_GE(all_kinds().size(), 5);
    for (const Kind& kind : all_kinds()) {
        for (const bool logs_in : {false, true}) {
            variables_read = 0;
            const std::vector<Description> tables = load(kind, "https://a.example/x/index.php", logs_in);
            EXPECT_FALSE(tables.empty()) << kind.name;
            EXPECT_EQ(variables_read > 0, logs_in) << kind.name;
            for (const Description& table : tables)
                EXPECT_THAT(table.request.url, StartsWith("https://a.example/x/")) << table.name();
        }
    }
}

TEST_F(Add, OnlyTheCommonFileNamesTheSite) {
    for (const Kind& kind : all_kinds()) {
        for (const auto& [name, text] : kind.tables) EXPECT_THAT(text, Not(HasSubstr("@URL@"))) << name;
    }
}

TEST_F(Add, AnyPathStaysText) {
    const std::vector<std::string> pieces{"\"", "'''",  "${HOME}", "{id}",     "$",    "}",
                                          "%",  "%7B",  "\n",      "\x01",     "\x7F", " x",
                                          "é",  "\xFF", "@URL@",   "@PREFIX@", "[a]",  "="};
    std::mt19937 random(test_seed());
    for (int round = 0; round < 20; ++round) {
        std::string name = "x";
        for (int i = 0; i < 5; ++i) name += pieces[random() % pieces.size()];
        for (const Description& table : load(kind_named("redmine"), "http://a.example/" + name, false)) {
            const std::string path = path_of(table.request.url);
            const std::string first = path.substr(1, path.find('/', 1) - 1);
            EXPECT_EQ(percent_decoded(first), percent_decoded(replace_all(name, "\n", "")));
            EXPECT_THAT(placeholders_in(first), ElementsAre());
        }
    }
    EXPECT_EQ(variables_read, 0);
}

TEST_F(Add, AloneListsTheKinds) {
    EXPECT_EQ(shell("formsql add --sources added | cut -d, -f1; test ! -e added"), 0) << err;
    EXPECT_EQ(out, "kind\nmediawiki\nprometheus\npublic-inbox\nredmine\nwordpress\n");
}

TEST_F(Add, SuggestsAStatementThatTheFormCanTake) {
    for (const Kind& kind : all_kinds()) {
        EXPECT_EQ(
            shell("formsql add " + kind.name + R"sh( $TESTBED_SITE/x/index.php --sources "it's here" >said
                        eval "$(tail -1 said | sed 's/ query / explain /')")sh"),
            0)
            << err;
        EXPECT_THAT(out, HasSubstr("expected requests"));
    }
    EXPECT_THAT(sent(), ElementsAre());
}

TEST_F(Add, WritesTablesThatAnswer) {
    site.answer_with([](const ServerRequest& /*request*/) {
        return ServerResponse{
            R"({"total_count": 1, "issues": [{"id": 7, "project": {"id": 1}, "tracker": {"id": 1},
            "status": {"id": 1, "is_closed": false}, "subject": "Leak", "created_on": "2024-03-01T10:00:00Z",
            "updated_on": "2024-03-01T10:00:00Z"}]})"};
    });
    EXPECT_EQ(shell(R"(export FORMSQL_SOURCES=new/folder; formsql add redmine $TESTBED_SITE/r/ --prefix work
                       formsql query --fetch narrow "SELECT id, created FROM work_issues WHERE NOT closed")"),
              0)
        << err;
    EXPECT_THAT(out, AllOf(HasSubstr("wrote    new/folder/work_issues.toml"),
                           HasSubstr("new/folder/common/work.toml, and set\nWORK_KEY"),
                           HasSubstr("7,2024-03-01 10:00:00\n")));
    EXPECT_THAT(sent(), ElementsAre(AllOf(StartsWith("/r/issues.json?"), HasSubstr("op%5Bstatus_id%5D=o"))));
}

TEST_F(Add, KeepsCredentialsOutOfFilesAndMessages) {
    EXPECT_EQ(shell("formsql add wordpress 'https://ada:hunter2@a.example/?token=hunter2' --sources added && "
                    "! grep -r 'hunter2\\|ada:' added"),
              0);
    EXPECT_THAT(err, HasSubstr("are left out"));
    EXPECT_THAT(out + err, Not(HasSubstr("hunter2")));
    EXPECT_EQ(shell("formsql add https://ada:hunter2@a.example/"), 2);
    EXPECT_THAT(err, AllOf(HasSubstr("name the kind"), Not(HasSubstr("hunter2"))));
}

TEST_F(Add, ReplacesAFileOnlyByForce) {
    const std::string add = "formsql add prometheus --sources added http://a.example";
    ASSERT_EQ(shell(add + " >/dev/null && " + add), 0);
    EXPECT_THAT(out, AllOf(HasSubstr("kept     added/prometheus_rules.toml"), Not(HasSubstr("wrote"))));

    EXPECT_EQ(shell("echo '# mine' >added/prometheus_rules.toml; rm added/prometheus_alerts.toml; " + add),
              2);
    EXPECT_THAT(err, AllOf(HasSubstr("replace added/prometheus_rules.toml\n"), HasSubstr("--prefix"),
                           HasSubstr("--force")));
    EXPECT_EQ(read_text_file(added() / "prometheus_rules.toml"), "# mine\n");
    EXPECT_FALSE(std::filesystem::exists(added() / "prometheus_alerts.toml"));

    EXPECT_EQ(shell(add + " --force"), 0);
    EXPECT_THAT(out, AllOf(HasSubstr("replaced added/prometheus_rules.toml"),
                           HasSubstr("wrote    added/prometheus_alerts.toml")));
}

TEST_F(Add, TakesASecondSiteUnderAnotherPrefix) {
    const std::string add = "formsql add public-inbox --sources added ";
    EXPECT_EQ(shell(add + "a.example/dev && " + add + "a.example/users"), 2);
    EXPECT_EQ(
        shell(add +
              "a.example/users --prefix users_ >/dev/null && formsql sources --sources added | cut -d, -f1"),
        0);
    EXPECT_THAT(out,
                HasSubstr("\npublic_inbox_messages\npublic_inbox_threads\nusers_messages\nusers_threads\n"));
    EXPECT_EQ(shell(add + "a.example/users --prefix USERS --force"), 2);
    EXPECT_THAT(err, HasSubstr("has taken the name USERS_messages"));
}

TEST_F(Add, NamesTheMistake) {
    const std::vector<std::tuple<std::string, int, std::string>> cases{
        {"wordpres a.example", 2, "did you mean 'wordpress'?"},
        {"redmine", 2, "the URL is missing"},
        {"redmine a.example --prefix ../up", 2, "--prefix takes a letter"},
        {"redmine a.example --sources script", 1, "cannot make the folder script/common"},
    };
    for (const auto& [arguments, code, words] : cases) {
        EXPECT_EQ(shell("formsql add " + arguments), code) << arguments;
        EXPECT_THAT(err, HasSubstr(words));
    }
}

TEST_F(Add, AsksAWikiWhereItsApiIs) {
    site.answer_with([](const ServerRequest& request) {
        return ServerResponse{request.path() == "/wiki/api.php" ? R"({"batchcomplete":""})" : "<p>Welcome"};
    });
    EXPECT_EQ(shell("formsql add mediawiki $TESTBED_SITE/ --sources added"), 0);
    EXPECT_EQ(err, "");
    EXPECT_THAT(read_text_file(added() / "common/mediawiki.toml"), HasSubstr(site.url() + "/wiki/api.php"));
    EXPECT_THAT(sent(), Each(HasSubstr("/api.php?action=query")));

    EXPECT_EQ(shell("formsql add mediawiki $TESTBED_SITE/none --sources added --prefix other"), 0);
    EXPECT_THAT(err, HasSubstr("/none/api.php is assumed, since no API answered"));
}

}  // namespace
}  // namespace formsql
