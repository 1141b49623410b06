// This is the only file that includes cpp-httplib.

#include "web/server/http_server.hpp"

#include <httplib.h>

#include <deque>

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

void respond(ServerResponse answer, httplib::Response& response) {
    response.status = answer.status;
    for (const auto& [name, value] : answer.headers) response.set_header(name, value);
    response.body = std::move(answer.body);
    response.set_header("Content-Type", answer.content_type);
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

    void serve(const httplib::Request& request, std::string body, httplib::Response& response) const {
        const ServerRequest received{request.method,
                                     request.target,
                                     {request.headers.begin(), request.headers.end()},
                                     std::move(body)};
        // The library chooses the compression from this header alone, and would use Brotli at its slowest
        // level.
        httplib::Headers& headers = const_cast<httplib::Request&>(request).headers;
        headers.erase("Accept-Encoding");
        if (settings.compresses && received.header("Accept-Encoding").find("gzip") != std::string::npos)
            headers.emplace("Accept-Encoding", "gzip");
        respond(handler(received), response);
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
        respond(error_response(413, fmt::format("the body is cut short, or larger than {} bytes",
                                                settings.max_body_bytes)),
                response);
        response.set_header("Connection", "close");
        settings.on_refusal(response.status);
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
            if (request.method == "POST" || request.method == "PUT")
                return httplib::Server::HandlerResponse::Unhandled;
            serve(request, "", response);
            return httplib::Server::HandlerResponse::Handled;
        });
        const auto with_body = [this](const httplib::Request& request, httplib::Response& response,
                                      const httplib::ContentReader& read) {
            serve_body(request, response, read);
        };
        server.Post(".*", with_body).Put(".*", with_body);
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
