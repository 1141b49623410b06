// Tests of the advice for pointers and pagers that are easy to get wrong.

#include "tests/support/paged_source.hpp"

namespace formsql {
namespace {

class ShapeMistakes : public PagedSource {
protected:
    void serve(const std::string& body) {
        site.answer_with([body](const ServerRequest&) { return ServerResponse{body}; });
    }

    void describe_html(const std::string& results) {
        describe("t", "[request]\nurl = '${TESTBED_SITE}/t'\n[results]\nrows = 'li'\n" + results +
                          "\n[[column]]\nname = 'n'\npattern = '.+'");
    }
};

TEST_F(ShapeMistakes, AParentIsReachedByCountingLevels) {
    source("", "", "select = '/../n'");
    refused("SELECT n FROM t", ErrorKind::Usage, {"t.toml:12", "2/id"});
    source("", "", "select = '1/n'");
    refused("SELECT n FROM t", ErrorKind::Source, {"begin it with 2"});
    source("", "", "select = '$.a.n'");
    refused("SELECT n FROM t", ErrorKind::Usage, {"\"/a/n\""});
}

TEST_F(ShapeMistakes, AnUnknownTypeIsToldAllTheChoices) {
    source("", "", "[[column]]\nname = 'at'\ntype = 'datetime'");
    refused("SELECT n FROM t", ErrorKind::Usage, {"t.toml:14", "timestamp"});
}

TEST_F(ShapeMistakes, SeveralEmbeddedDocumentsAreNotTakenForOne) {
    describe_html("embedded = '/html/*'");
    serve(R"({"html": ["<li>1", "<li>2"]})");
    refused("SELECT n FROM t", ErrorKind::Source, {"several values"});
}

TEST_F(ShapeMistakes, AButtonForTheNextPageIsASignOfMore) {
    describe_html("");
    serve("<form><li>1</li><input type=submit name=go value='Next &gt;'></form>");
    refused("SELECT n FROM t", ErrorKind::Source, {"button", "next = "});
    serve("<form><li>1</li><button disabled>Next</button><button>Search</button></form>");
    EXPECT_EQ(rows("SELECT n FROM t").size(), 1U);
}

}  // namespace
}  // namespace formsql
