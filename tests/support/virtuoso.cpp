#include "tests/support/virtuoso.hpp"

#include "base/error.hpp"
#include "base/text/files.hpp"

namespace formsql {
namespace {

std::string places_as_turtle() {
    constexpr std::array kNames{"Zoë",  "Ås", "the \\\"Old\\\" Mill", "O'Hara", "back\\\\slash",
                                "東京", "a,b"};
    std::string text;
    for (size_t i = 0; i < 1000; ++i)
        text += fmt::format(":p{0} :name \"{1} {0}\" ; :height {2} ; :land :l{3} .\n", i,
                            kNames.at(i % kNames.size()), static_cast<int>(i * 37 % 500) - 20, i % 40);
    return text +
           R"(:p0 :motto "Hei"@no, "Hei" ; :depth 2.5 ; :opened "2001-02-03"^^<http://www.w3.org/2001/XMLSchema#date> .
                     :p1 :depth 1.25e1 ; :keeper [ :name "nobody" ] . :p2 :depth "deep" .
                     :p0 :slope 1.0000001e0 . :p1 :slope 1.0000002e0 .)";
}

std::string roads_as_turtle() {
    std::string text;
    for (size_t i = 0; i < 70; ++i)
        text += fmt::format(":p{0} :to :p{1} . :p{1} :from :p{0} .\n", i % 30, i * i % 29);
    return text;
}

}  // namespace

Virtuoso& Virtuoso::shared() {
    static Virtuoso instance;
    return instance;
}

Virtuoso::Virtuoso() {
    write_file(folder_.path() / "virtuoso.ini",
               fmt::format("[Database]\nDatabaseFile = virtuoso.db\n[Parameters]\nServerPort = "
                           "127.0.0.1:{}\nDisableUnixSocket = 1\nCaseMode = 2\n"
                           "DirsAllowed = .\n[HTTPServer]\nServerPort = 127.0.0.1:{}\nServerThreads = "
                           "8\nCharset = UTF-8\n[SPARQL]\nResultSetMaxRows = {}\n",
                           sql_port_, http_port_, kRowLimit));
    write_file(folder_.path() / "places.ttl", "@prefix : <http://example.org/> .\n" + places_as_turtle());
    write_file(folder_.path() / "roads.ttl", "@prefix : <http://example.org/> .\n" + roads_as_turtle());
    process_.emplace(std::vector<std::string>{"virtuoso-t", "+foreground"}, folder_.path());
    wait_until("virtuoso-t", [&] { return is_listening(sql_port_) && is_listening(http_port_); });
    administer(R"(GRANT SPARQL_UPDATE TO "SPARQL")");
}

/// Runs a SQL statement under the default account of a new database.
void Virtuoso::administer(const std::string& statement) const {
    const std::string script = folder_.path() / "script.sql";
    write_file(script, statement + ";\n");
    // NOLINTNEXTLINE(concurrency-mt-unsafe): Only the main thread of a test runs commands.
    const int status = std::system(
        fmt::format("isql-vt 127.0.0.1:{0} dba dba {1} >{1}.out 2>&1", sql_port_, script).c_str());
    const std::string output = read_text_file(script + ".out");
    if (status != 0 || output.find("*** Error") != std::string::npos)
        throw local_error("{}: {}", statement, output);
}

void Virtuoso::reset() const {
    for (const char* graph : {"places", "roads"})
        administer(fmt::format(
            "SPARQL CLEAR GRAPH <http://example.org/{0}>;\nTTLP(file_to_string_output('{0}.ttl'), '', "
            "'http://example.org/{0}')",
            graph));
}

HttpResponse Virtuoso::ask(const std::string& form, const std::string& accept) const {
    return http_call(fmt::format("http://127.0.0.1:{}/sparql", http_port_), form, {{"Accept", accept}});
}

ServerResponse Virtuoso::relay(const ServerRequest& request) const {
    HttpResponse answer = ask(form_encoded(request.fields(), "UTF-8"), request.header("Accept"));
    ServerResponse response{std::move(answer.body), answer.status, answer.content_type()};
    if (const auto limit = find_header(answer.headers, "X-SPARQL-MaxRows"))
        response.headers.emplace_back("X-SPARQL-MaxRows", *limit);
    return response;
}

}  // namespace formsql
