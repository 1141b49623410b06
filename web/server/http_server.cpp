// This is the only file that includes cpp-httplib.

#include "web/server/http_server.hpp"

#include <httplib.h>

#include <deque>
#include <utility>

#include "base/error.hpp"
#include "base/mutex.hpp"
#include "base/system.hpp"
#include "base/text/json_escape.hpp"
#include "base/text/strings.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

// An idle connection occupies a thread, and can delay shutdown by this long.
constexpr time_t kIdleSeconds = 2;
constexpr size_t kRequestsPerConnection = 1000;

/// A thread pool that starts a thread only when none is idle. The library's pool rotates through its maximum
/// number of threads, so their stacks and buffers would keep growing under a steady load.
class LazyThreadPool final : public httplib::TaskQueue {
public:
    explicit LazyThreadPool(size_t max_threads) : max_threads_(max_threads) {}

    void enqueue(std::function<void()> task) override {
        const MutexLock lock(mutex_);
        tasks_.push_back(std::move(task));
        if (tasks_.size() > idle_ && threads_.size() < max_threads_)
            threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
        woken_.notify_one();
    }

    void shutdown() override { threads_.clear(); }

private:
    void work(const std::stop_token& stop) {
        while (const std::function<void()> task = next_task(stop)) task();
    }

    /// Waits for a task. Returns an empty function when the thread is to stop.
    std::function<void()> next_task(const std::stop_token& stop) {
        const MutexLock lock(mutex_);
        ++idle_;
        const auto has_task = [this] {
            mutex_.assume_held();
            return !tasks_.empty();
        };
        if (!woken_.wait(mutex_, stop, has_task)) return {};
        --idle_;
        std::function<void()> task = std::move(tasks_.front());
        tasks_.pop_front();
        return task;
    }

    size_t max_threads_;
    size_t idle_ FORMSQL_GUARDED_BY(mutex_) = 0;
    Mutex mutex_;
    std::condition_variable_any woken_;
    std::deque<std::function<void()>> tasks_ FORMSQL_GUARDED_BY(mutex_);
    std::vector<std::jthread> threads_;
};

// The library does not send a response's `reason`, so it can mark those that are not the library's own.
constexpr const char* kAnswered = "answered";

void respond(ServerResponse answer, httplib::Response& response) {
    response.status = answer.status;
    response.reason = kAnswered;
    for (const auto& [name, value] : answer.headers) response.set_header(name, value);
    response.body = std::move(answer.body);
    if (!answer.content_type.empty()) response.set_header("Content-Type", answer.content_type);
}

/// Sends the response, and then closes the connection. The library closes it only if a content provider
/// fails.
void respond_and_close(ServerResponse answer, httplib::Response& response) {
    const std::string body = std::exchange(answer.body, {});
    const std::string type = std::exchange(answer.content_type, {});
    respond(std::move(answer), response);
    response.set_header("Connection", "close");
    response.set_content_provider(body.size(), type,
                                  [body](size_t /*offset*/, size_t /*length*/, httplib::DataSink& sink) {
                                      sink.write(body.data(), body.size());
                                      return false;
                                  });
}

/// Why the library has refused a request with this status.
std::string cause_of_refusal(int status) {
    if (status == 414)
        return fmt::format("the URL is longer than {} bytes; send the query in the body of a POST",
                           CPPHTTPLIB_REQUEST_URI_MAX_LENGTH);
    if (status == 416) return "the Range header is malformed";
    if (status != 400) return "the server cannot serve this request";
    return fmt::format(
        "the request is malformed, or has a header of more than {} bytes; in the URL's parameters, "
        "write a space as %20 and ? as %3F",
        CPPHTTPLIB_HEADER_MAX_LENGTH);
}

/// The library would cut the body to the range that the client asks for, and leave its status 200.
void ignore_ranges(const httplib::Request& request) {
    const_cast<httplib::Request&>(request).ranges.clear();
}

/// Whether the library can read the body of this request, if it has one.
bool has_readable_body(const httplib::Request& request) {
    return request.method == "POST" || request.method == "PUT" ||
           (request.method == "DELETE" && request.has_header("Content-Length"));
}

ServerRequest converted(const httplib::Request& request, std::string body) {
    return {
        request.method, request.target, {request.headers.begin(), request.headers.end()}, std::move(body)};
}

}  // namespace

ServerResponse error_response(int status, std::string_view message) {
    return {"{\"error\": " + json_string(message) + "}\n", status, "application/json"};
}

ServerResponse wrong_method(const std::string& path, const char* allowed) {
    ServerResponse response = error_response(405, fmt::format("{} takes {}", path, allowed));
    response.headers.emplace_back("Allow", allowed);
    return response;
}

std::string ServerRequest::path() const {
    return without_query(target);
}

Fields ServerRequest::fields() const {
    const bool is_form = folded(header("Content-Type")).starts_with("application/x-www-form-urlencoded");
    return form_decoded(query_of(target) + (is_form ? "&" + body : ""));
}

struct HttpServer::Running {
    ServerSettings settings;
    Handler handler;
    httplib::Server server = {};
    socket_t listener = INVALID_SOCKET;
    std::thread thread = {};

    /// Closes the connection too, since what is unread of the request would be taken for another request.
    void refuse(const httplib::Request& request, ServerResponse refusal, httplib::Response& response) const {
        if (settings.on_refusal) settings.on_refusal(converted(request, ""), refusal);
        ignore_ranges(request);
        respond_and_close(std::move(refusal), response);
    }

    void serve(const httplib::Request& request, std::string body, httplib::Response& response) const {
        const ServerRequest received = converted(request, std::move(body));
        // The library chooses the compression from this header alone, and would use Brotli at its slowest
        // level.
        httplib::Headers& headers = const_cast<httplib::Request&>(request).headers;
        headers.erase("Accept-Encoding");
        if (settings.compresses && received.header("Accept-Encoding").find("gzip") != std::string::npos)
            headers.emplace("Accept-Encoding", "gzip");
        ignore_ranges(request);
        respond(handler(received), response);
    }

    void serve_without_body(const httplib::Request& request, httplib::Response& response) const {
        const std::string length = request.get_header_value("Content-Length");
        if ((length.empty() || length == "0") && !request.has_header("Transfer-Encoding"))
            return serve(request, "", response);
        refuse(request, error_response(400, "a request with a body must be a POST or a PUT"), response);
    }

    /// Reads the body and serves the request. The Content-Type is hidden meanwhile, since the library would
    /// parse a form body itself, and accept only a small one.
    void serve_body(const httplib::Request& request, httplib::Response& response,
                    const httplib::ContentReader& read) const {
        httplib::Headers& headers = const_cast<httplib::Request&>(request).headers;
        const std::string type = request.get_header_value("Content-Type");
        headers.erase("Content-Type");
        std::string body;
        const bool has_body = request.has_header("Content-Length") || request.has_header("Transfer-Encoding");
        const bool whole = !has_body || read([&](const char* bytes, size_t size) {
            body.append(bytes, size);
            return body.size() <= settings.max_body_bytes;
        });
        headers.emplace("Content-Type", type);
        if (whole) return serve(request, std::move(body), response);
        refuse(request,
               error_response(413, fmt::format("the body is cut short, or larger than {} bytes",
                                               settings.max_body_bytes)),
               response);
    }

    void configure() {
        server.new_task_queue = [this] { return new LazyThreadPool(settings.max_connections); };
        server.set_tcp_nodelay(true)
            .set_keep_alive_timeout(kIdleSeconds)
            .set_keep_alive_max_count(kRequestsPerConnection);
        server.set_payload_max_length(settings.max_body_bytes);
        // The default would let a second server take the same port.
        server.set_socket_options([this](socket_t socket) {
            const int yes = 1;
            listener = socket;
            setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
        });
        server.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
            if (has_readable_body(request)) return httplib::Server::HandlerResponse::Unhandled;
            serve_without_body(request, response);
            return httplib::Server::HandlerResponse::Handled;
        });
        server.set_error_handler(httplib::Server::HandlerWithResponse(
            [this](const httplib::Request& request, httplib::Response& response) {
                if (response.reason == kAnswered) return httplib::Server::HandlerResponse::Unhandled;
                refuse(request, error_response(response.status, cause_of_refusal(response.status)), response);
                return httplib::Server::HandlerResponse::Handled;
            }));
        const auto with_body = [this](const httplib::Request& request, httplib::Response& response,
                                      const httplib::ContentReader& read) {
            serve_body(request, response, read);
        };
        server.Post(".*", with_body).Put(".*", with_body).Delete(".*", with_body);
    }
};

HttpServer::HttpServer(const ServerSettings& settings, Handler handler)
    : host_(settings.host), port_(settings.port), running_(new Running{settings, std::move(handler)}) {
    running_->configure();
    httplib::Server& server = running_->server;
    if (settings.port == 0) port_ = server.bind_to_any_port(host_);
    const bool is_bound = settings.port == 0 ? port_ >= 0 : server.bind_to_port(host_, port_);
    if (!is_bound) {
        throw local_error("cannot listen on {}:{}: {}", host_, settings.port, errno_text());
    }
    listen(running_->listener, SOMAXCONN);  // The library's backlog is only five connections.
    running_->thread = std::thread([&server] { server.listen_after_bind(); });
    while (!server.is_running()) std::this_thread::yield();
}

HttpServer::~HttpServer() {
    running_->server.stop();
    running_->thread.join();
}

std::string HttpServer::url() const {
    return fmt::format("http://{}:{}", host_.find(':') != std::string::npos ? "[" + host_ + "]" : host_,
                       port_);
}

}  // namespace formsql
