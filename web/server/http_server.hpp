#pragma once

#include <functional>
#include <memory>

#include "web/http/message.hpp"

namespace formsql {

struct ServerRequest {
    std::string method;
    std::string target;  ///< the path and the query, as sent
    Headers headers = {};
    std::string body = {};

    std::string path() const;
    std::string header(std::string_view name) const { return find_header(headers, name).value_or(""); }

    /// Those of the query, and of a body that is a form.
    Fields fields() const;
};

struct ServerResponse {
    std::string body;
    int status = 200;
    std::string content_type = "text/html; charset=utf-8";
    Headers headers = {};
};

/// {"error": ...}
ServerResponse error_response(int status, std::string_view message);
ServerResponse wrong_method(const std::string& path, const char* allowed);

struct ServerSettings {
    std::string host = "127.0.0.1";
    int port = 0;  ///< 0: any that is free
    size_t max_connections = 32;
    size_t max_body_bytes = 1'000'000;
    bool compresses = false;
    std::function<void(int)> on_refusal = [](int /*status*/) {
    };  ///< for a request that the handler never sees
};

/// An HTTP server on threads of its own, for `formsql serve`, the testbed's sites and the tests.
/// Going, it lets the requests under way finish.
class HttpServer {
public:
    using Handler = std::function<ServerResponse(const ServerRequest&)>;

    /// `handler` is called on many threads at once. Throws a local Error if it cannot listen.
    HttpServer(const ServerSettings& settings, Handler handler);
    ~HttpServer();

    int port() const { return port_; }
    std::string url() const;

private:
    struct Running;

    std::string host_;
    int port_ = 0;
    std::unique_ptr<Running> running_;
};

}  // namespace formsql
