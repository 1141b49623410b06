// Transfer, one HTTP request as a libcurl easy handle, with the buffer for its response. It follows no
// redirect.
#pragma once

#include <array>

#include "web/client/channel.hpp"

struct curl_slist;

namespace formsql {

/// The largest response body that is accepted, after decompression.
constexpr size_t kMaxPageBytes = 128'000'000;

class Transfer {
public:
    Transfer(Channel& channel, HttpRequest request);
    Transfer(const Transfer&) = delete;
    Transfer& operator=(const Transfer&) = delete;
    ~Transfer();

    void* handle() const { return handle_; }
    const HttpRequest& request() const { return request_; }

    /// Builds the response once libcurl has finished. `result` is the transfer's CURLcode.
    HttpResponse finish(int result);

private:
    static size_t receive(char* bytes, size_t size, size_t count, void* transfer);
    void set_headers();
    void set_certificates();

    HttpRequest request_;
    Duration timeout_;
    std::shared_ptr<CookieJar> cookies_;
    void* handle_;
    curl_slist* headers_ = nullptr;
    std::array<char, 256> error_{};
    std::string body_;
    bool too_large_ = false;
};

}  // namespace formsql
