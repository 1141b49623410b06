// HttpServer, an HTTP server that runs on its own threads, with its request and response types. It is used by
// `formsql serve`, the testbed's sites and the tests.
#pragma once

#include <functional>
#include <memory>

#include "web/http/message.hpp"

namespace formsql {

struct ServerRequest {
    std::string method;
    std::string target;  ///< The path and the query string, as the client sent them.
    Headers headers = {};
    std::string body = {};

    std::string path() const;
    std::string header(std::string_view name) const { return find_header(headers, name).value_or(""); }

    /// The fields of the query string, and those of the body if it is form-encoded.
    Fields fields() const;
};

struct ServerResponse {
    std::string body;
    int status = 200;
    std::string content_type = "text/html; charset=utf-8";  ///< If it is empty, none is sent.
    Headers headers = {};
};

/// A response with the JSON body {"error": message}.
ServerResponse error_response(int status, std::string_view message);
ServerResponse wrong_method(const std::string& path, const char* allowed);

struct ServerSettings {
    std::string host = "127.0.0.1";
    int port = 0;  ///< The port to listen on; 0 for any free port.
    size_t max_connections = 32;
    size_t max_body_bytes = 1'000'000;
    bool compresses = false;
    /// Called when a request is refused before it reaches the handler. It may add to the response. The
    /// request has no body, and has only the parts that could be read.
    std::function<void(const ServerRequest&, ServerResponse&)> on_refusal = {};
};

/// The destructor waits for the requests in progress to finish.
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
