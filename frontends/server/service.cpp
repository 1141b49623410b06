#include "frontends/server/service.hpp"

#include "base/version.hpp"

namespace formsql {

/// The files of frontends/console, by name.
const std::map<std::string_view, std::string_view>& console_files();

namespace {

constexpr Duration kGrace = std::chrono::seconds(3);

// The console loads and runs nothing but its own files, even if site text should reach its markup.
const Headers kCommonHeaders{
    {"Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cache-Control", "no-store"}};

struct ShuttingDown : std::exception {};

std::optional<ServerResponse> console_file(const std::string& path) {
    constexpr std::string_view kFolder = "/console/";
    std::string name;
    if (path == "/") name = "index.html";
    if (path.starts_with(kFolder)) name = path.substr(kFolder.size());
    const auto file = console_files().find(name);
    if (file == console_files().end()) return std::nullopt;
    const std::map<std::string_view, const char*> types{
        {"html", "text/html"}, {"css", "text/css"}, {"js", "text/javascript"}, {"svg", "image/svg+xml"}};
    return ServerResponse{std::string(file->second), 200,
                          types.at(split(file->first, '.').back()) + std::string("; charset=utf-8")};
}

ServerSettings with_on_refusal(ServerSettings settings, decltype(ServerSettings::on_refusal) on_refusal) {
    settings.on_refusal = std::move(on_refusal);
    return settings;
}

int status_for(ErrorKind kind) {
    if (kind == ErrorKind::Usage) return 400;
    return kind == ErrorKind::Source ? 502 : 500;
}

}  // namespace

Service::Service(const EngineOptions& engine, const ServeOptions& options, const Warn& warn)
    : timeout_(options.timeout),
      access_control_(options.http.host, options.names, options.token),
      cross_origin_(options.origins),
      mediator_(engine.mediator),
      sql_(mediator_, engine, options.max_rows, metrics_, warn),
      proxy_(options.sparql.url.empty()
                 ? nullptr
                 : std::make_unique<SparqlProxy>(mediator_, options.sparql, options.timeout, warn)),
      server_(with_on_refusal(options.http, std::bind_front(&Service::finish, this)),
              [this](const ServerRequest& request) { return answer(request); }) {}

Service::~Service() {
    ends_at_ = std::chrono::steady_clock::now() + kGrace;
}

Deadline Service::deadline_from_now() const {
    return [this, start = std::chrono::steady_clock::now()] {
        const Instant now = std::chrono::steady_clock::now();
        if (now > ends_at_.load()) throw ShuttingDown();
        if (std::chrono::floor<Duration>(now - start) > timeout_)
            throw usage_error("the request took more than {}, which is the server's --timeout",
                              format_duration(timeout_));
    };
}

ServerResponse Service::through_proxy(ServerRequest request) {
    if (!proxy_) return error_response(404, "start the server with --sparql URL to have a SPARQL proxy here");
    if (access_control_.wants_token())  // The token is this server's, and must not reach the endpoint.
        std::erase_if(request.headers,
                      [](const auto& header) { return equal_folded(header.first, "Authorization"); });
    RequestBudget budget{
        .watch = [deadline = deadline_from_now()](const RequestBudget& /*budget*/) { deadline(); }};
    ServerResponse response = proxy_->answer(request, budget);
    if (find_header(response.headers, "Cache-Status"))
        metrics_.count_sparql(budget.requests, mediator_.now());
    // What an endpoint or a client has written must not run as a page of the console's origin.
    response.headers.emplace_back("Content-Security-Policy", "sandbox");
    return response;
}

ServerResponse Service::route(const ServerRequest& request) {
    const std::string path = request.path();
    std::optional<ServerResponse> fixed =
        path == "/health" ? ServerResponse{fmt::format(R"({{"status": "ok", "version": "{}"}})"
                                                       "\n",
                                                       version()),
                                           200, "application/json"}
                          : console_file(path);
    if (!fixed) fixed = cross_origin_.preflight(request);  // A browser sends no token with it.
    if (std::optional<ServerResponse> refusal =
            access_control_.refusal(request, fixed.has_value(), cross_origin_.allows(request)))
        return *refusal;
    if (is_for_proxy(request)) return fixed ? *fixed : through_proxy(request);
    if (path == "/query" || path == "/explain") {
        if (request.method != "POST") return wrong_method(path, "POST");
        return path == "/query" ? sql_.query(request, deadline_from_now())
                                : sql_.explain(request, deadline_from_now());
    }
    if (path == "/metrics")
        fixed = {metrics_.text(mediator_.cache()), 200, "text/plain; version=0.0.4; charset=utf-8"};
    if (path == "/console/sources") fixed = sql_.sources();
    if (path == "/console/history") fixed = {metrics_.history(), 200, "application/json"};
    if (!fixed)
        return error_response(
            404, "there is no such route; try /query, /explain, /health, /metrics, or / in a browser");
    return request.method == "GET" || request.method == "HEAD" ? *fixed : wrong_method(path, "GET, HEAD");
}

ServerResponse Service::answer(const ServerRequest& request) {
    ServerResponse response;
    try {
        response = route(request);
    } catch (const Error& error) {
        response = error_response(status_for(error.kind()), error.what());
    } catch (const ShuttingDown&) {
        response = error_response(503, "the server is shutting down");
    } catch (const std::exception& error) {
        response = error_response(500, error.what());
    }
    finish(request, response);
    return response;
}

/// Counts a response, and adds the headers that all of them have.
void Service::finish(const ServerRequest& request, ServerResponse& response) {
    metrics_.count_response(response.status);
    cross_origin_.add_headers(request, response);
    response.headers.insert(response.headers.end(), kCommonHeaders.begin(), kCommonHeaders.end());
}

}  // namespace formsql
