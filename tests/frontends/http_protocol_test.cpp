// Tests of the server of `formsql serve` that need control of the bytes of a request.

#include <arpa/inet.h>
#include <unistd.h>

#include "frontends/server/service.hpp"
#include "tests/support/program.hpp"

namespace formsql {
namespace {

using testing::AllOf;
using testing::StartsWith;

class ServerBytes : public Program {
protected:
    ServerBytes() {
        options.http.port = 0;
        options.sparql.url = site.url();
        site.answer_with([](const ServerRequest& request) {
            return has_field(request.fields(), "update")
                       ? ServerResponse{"", 204, ""}
                       : ServerResponse{R"({"head": {}, "boolean": true})", 200, "application/json"};
        });
    }

    /// Sends `bytes` on a new connection, and returns all that comes until the server closes it.
    std::string exchange(const std::string& bytes) {
        if (!service)
            service.emplace(EngineOptions{settings, {}, {}}, options, [](const std::string& /*warning*/) {});
        const int port = std::stoi(service->url().substr(service->url().rfind(':') + 1));
        const sockaddr_in address{AF_INET, htons(static_cast<uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
        const int connection = socket(AF_INET, SOCK_STREAM, 0);
        EXPECT_EQ(connect(connection, reinterpret_cast<const sockaddr*>(&address), sizeof(address)), 0);
        EXPECT_EQ(send(connection, bytes.data(), bytes.size(), MSG_NOSIGNAL), std::ssize(bytes));
        std::string received;
        std::array<char, 4096> buffer{};
        for (ssize_t size = 0; (size = read(connection, buffer.data(), buffer.size())) > 0;)
            received.append(buffer.data(), static_cast<size_t>(size));
        close(connection);
        return received;
    }

    /// `line` is a method and a target. Each of `headers` ends in a line feed.
    std::string call(const std::string& line, const std::string& headers = {}, const std::string& body = {}) {
        return exchange(fmt::format("{} HTTP/1.1\r\n{}Connection: close\r\nContent-Length: {}\r\n{}\r\n{}",
                                    line, headers.starts_with("Host") ? "" : "Host: localhost\r\n",
                                    body.size(), replace_all(headers, "\n", "\r\n"), body));
    }

    ServeOptions options;
    std::optional<Service> service;
};

const std::string kAsk = "/sparql?query=ASK%7B%7D";

TEST_F(ServerBytes, ARequestThatCannotBeReadIsToldWhy) {
    EXPECT_THAT(
        call("GET " + kAsk + std::string(9000, '+')),
        AllOf(StartsWith("HTTP/1.1 414"), HasSubstr("8192 bytes; send the query in the body of a POST\"}")));
    EXPECT_THAT(call("GET /sparql?query=ASK{?s?p?o}"),
                AllOf(StartsWith("HTTP/1.1 400"), HasSubstr("? as %3F")));
    EXPECT_THAT(call("GET /metrics"), AllOf(HasSubstr(R"({code="400"} 1)"), HasSubstr(R"({code="414"} 1)")));
}

TEST_F(ServerBytes, TheBodyOfARefusedRequestIsNotTakenForAnother) {
    const std::string received = call("POST /query?" + std::string(9000, 'a'), "", std::string(9000, '\n'));
    EXPECT_THAT(received, StartsWith("HTTP/1.1 414"));
    EXPECT_EQ(received.rfind("HTTP/1.1"), 0);
}

TEST_F(ServerBytes, NorIsTheBodyOfAnyOtherMethodThanPost) {
    const auto with_body = [&](const char* line) {
        return exchange(fmt::format("{} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000\r\n\r\n{}", line,
                                    std::string(9000, '\n')));
    };
    for (const auto& [line, status] :
         {std::pair("DELETE /sparql/objects/a", "204"), std::pair("OPTIONS /sparql", "400")}) {
        const std::string received = with_body(line);
        EXPECT_THAT(received, StartsWith(fmt::format("HTTP/1.1 {}", status)));
        EXPECT_EQ(received.rfind("HTTP/1.1"), 0) << line;
    }
}

TEST_F(ServerBytes, AnAnswerIsWholeAndHasATypeOnlyIfItHasContent) {
    EXPECT_THAT(call("GET " + kAsk, "Range: bytes=0-3\n"),
                AllOf(StartsWith("HTTP/1.1 200"), HasSubstr(R"("boolean": true})")));
    EXPECT_THAT(call("HEAD " + kAsk), AllOf(StartsWith("HTTP/1.1 200"), testing::EndsWith("\r\n\r\n")));
    for (const char* line : {"POST /sparql?update=CLEAR+ALL", "DELETE /sparql/objects/a"})
        EXPECT_THAT(call(line), AllOf(StartsWith("HTTP/1.1 204"), Not(HasSubstr("Content-Type:"))));
}

const std::string kFromApp = "Origin: https://app.example\nSec-Fetch-Site: cross-site\n";
const std::string kForApp = "Access-Control-Allow-Origin: https://app.example\r\n";

TEST_F(ServerBytes, ANamedOriginMayReadTheProxysAnswersAndErrors) {
    options.origins = {"http://localhost:3000", "HTTPS://App.example:443/"};
    options.token = "sesame";
    options.http.max_body_bytes = 100;
    const std::string with_token = kFromApp + "Authorization: Bearer sesame\n";
    EXPECT_THAT(
        call("OPTIONS /sparql", kFromApp + "Access-Control-Request-Method: POST\n"
                                           "Access-Control-Request-Headers: authorization,content-type\n"),
        AllOf(StartsWith("HTTP/1.1 204"), HasSubstr(kForApp),
              HasSubstr("Allow-Headers: authorization,content-type\r")));
    EXPECT_THAT(call("GET " + kAsk, kFromApp), AllOf(StartsWith("HTTP/1.1 401"), HasSubstr(kForApp)));
    EXPECT_THAT(sent(), testing::IsEmpty());
    EXPECT_THAT(
        call("GET " + kAsk, with_token),
        AllOf(StartsWith("HTTP/1.1 200"), HasSubstr(kForApp), HasSubstr("Expose-Headers: Cache-Status"),
              HasSubstr("Vary: Origin"), Not(HasSubstr("Allow-Credentials"))));
    EXPECT_THAT(call("GET /sparql", with_token), AllOf(StartsWith("HTTP/1.1 400"), HasSubstr(kForApp)));
    EXPECT_THAT(call("POST /sparql", with_token, std::string(101, ' ')),
                AllOf(StartsWith("HTTP/1.1 413"), HasSubstr(kForApp)));
}

TEST_F(ServerBytes, ANamedOriginOpensNoOtherRouteAndNoOtherOrigin) {
    options.origins = {"https://app.example"};
    const auto is_refused = AllOf(StartsWith("HTTP/1.1 403"), Not(HasSubstr("Access-Control")));
    for (const char* line : {"POST /query", "OPTIONS /query", "POST /explain", "GET /metrics",
                             "GET /console/sources", "GET /health", "GET /sparqlx"})
        EXPECT_THAT(call(line, kFromApp), is_refused) << line;
    for (const char* headers :
         {"Origin: http://app.example\n", "Origin: https://app.example:8443\n",
          "Origin: https://app.example.other.example\n", "Origin: null\n", "Sec-Fetch-Site: cross-site\n"}) {
        EXPECT_THAT(call("GET " + kAsk, headers), is_refused) << headers;
        EXPECT_THAT(call("OPTIONS /sparql", headers), is_refused) << headers;
    }
    EXPECT_THAT(call("GET " + kAsk, "Host: other.example\n" + kFromApp), StartsWith("HTTP/1.1 403"));
    EXPECT_THAT(call("POST /sparql/../query", kFromApp, "SELECT 1"), StartsWith("HTTP/1.1 404"));
    EXPECT_THAT(sent(), testing::IsEmpty());
}

TEST_F(ServerBytes, AnOriginMustBeNamedInFull) {
    for (const char* wrong :
         {"*", "null", "", "app.example", "https://*.example", "https://app.example/page"})
        expect_error(ErrorKind::Usage, {"--allow-origin", fmt::format("'{}'", wrong)},
                     [&] { CrossOrigin({std::string(wrong)}); });
    EXPECT_EQ(shell("formsql serve --allow-origin https://app.example"), 2);
    EXPECT_THAT(err, HasSubstr("needs --sparql"));
}

}  // namespace
}  // namespace formsql
