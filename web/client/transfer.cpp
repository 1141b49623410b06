#include "web/client/transfer.hpp"

#include <curl/curl.h>

#include <cstdlib>

#include "base/error.hpp"
#include "base/system.hpp"
#include "base/text/strings.hpp"
#include "base/version.hpp"
#include "web/http/content_coding.hpp"

namespace formsql {

class CookieJar {
public:
    CookieJar() { curl_share_setopt(handle_.get(), CURLSHOPT_SHARE, CURL_LOCK_DATA_COOKIE); }
    CURLSH* handle() const { return handle_.get(); }

private:
    std::unique_ptr<CURLSH, CURLSHcode (*)(CURLSH*)> handle_{curl_share_init(), curl_share_cleanup};
};

namespace {

static_assert(CURL_ERROR_SIZE <= 256);

std::shared_ptr<CookieJar> jar_for(Channel& channel, const HttpRequest& request) {
    std::shared_ptr<CookieJar>& jar =
        request.cross_origin ? channel.cookies->cross_origin : channel.cookies->home;
    if (!jar) jar = std::make_shared<CookieJar>();
    return jar;
}

bool is_permanent(CURLcode code) {
    return code == CURLE_UNSUPPORTED_PROTOCOL || code == CURLE_URL_MALFORMAT ||
           code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE ||
           code == CURLE_WRITE_ERROR;
}

std::string too_large() {
    return "the page is larger than the limit of " + format_size(kMaxPageBytes);
}

/// Gives `response` its body, decompressed. If that fails for a success, the response becomes a failure.
void set_body(HttpResponse& response, std::string body) {
    using Outcome = DecodedContent::Outcome;
    const std::string codings = find_header(response.headers, "Content-Encoding").value_or("");
    DecodedContent content = decode_content(std::move(body), codings, kMaxPageBytes);
    response.body = std::move(content.bytes);
    if (content.outcome == Outcome::Whole || !response.ok()) return;
    response.status = 0;
    response.permanent_failure = content.outcome != Outcome::Cut;
    const std::string name = abridged(codings);
    switch (content.outcome) {
        case Outcome::Cut: response.failure = fmt::format("the {} stream breaks off", name); break;
        case Outcome::Damaged: response.failure = fmt::format("the {} stream is damaged", name); break;
        case Outcome::TooLarge: response.failure = too_large(); break;
        default: response.failure = fmt::format("unknown Content-Encoding '{}'", name);
    }
}

}  // namespace

Transfer::Transfer(Channel& channel, HttpRequest request)
    : request_(std::move(request)),
      timeout_(channel.timeout),
      cookies_(jar_for(channel, request_)),
      handle_(curl_easy_init()) {
    if (handle_ == nullptr) throw local_error("libcurl cannot start a request");
    curl_easy_setopt(handle_, CURLOPT_URL, request_.url.c_str());
    curl_easy_setopt(handle_, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(handle_, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle_, CURLOPT_ACCEPT_ENCODING, kAcceptedCodings);
    curl_easy_setopt(handle_, CURLOPT_HTTP_CONTENT_DECODING, 0L);
    curl_easy_setopt(handle_, CURLOPT_USERAGENT, ("formsql/" + std::string(version())).c_str());
    curl_easy_setopt(handle_, CURLOPT_TIMEOUT_MS, static_cast<long>(timeout_.count()));
    curl_easy_setopt(handle_, CURLOPT_SHARE, cookies_->handle());
    curl_easy_setopt(handle_, CURLOPT_COOKIEFILE, "");  // This turns cookies on.
    curl_easy_setopt(handle_, CURLOPT_ERRORBUFFER, error_.data());
    curl_easy_setopt(handle_, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(handle_, CURLOPT_WRITEDATA, this);
    if (request_.body) {
        curl_easy_setopt(handle_, CURLOPT_POSTFIELDSIZE_LARGE,
                         static_cast<curl_off_t>(request_.body->bytes.size()));
        curl_easy_setopt(handle_, CURLOPT_POSTFIELDS, request_.body->bytes.data());
    }
    set_headers();
    set_certificates();
}

Transfer::~Transfer() {
    curl_easy_cleanup(handle_);
    curl_slist_free_all(headers_);
}

void Transfer::set_headers() {
    if (request_.body && !find_header(request_.headers, "Content-Type")) {
        request_.headers.emplace_back("Content-Type", request_.body->content_type);
    }
    headers_ = curl_slist_append(headers_, "Expect:");
    for (const auto& [name, value] : request_.headers) {
        // This option merges them with the site's cookies into one header.
        if (equal_folded(name, "Cookie")) {
            curl_easy_setopt(handle_, CURLOPT_COOKIE, value.c_str());
        } else {
            headers_ =
                curl_slist_append(headers_, (value.empty() ? name + ";" : name + ": " + value).c_str());
        }
    }
    curl_easy_setopt(handle_, CURLOPT_HTTPHEADER, headers_);
}

/// Applies the environment variables that name CA certificates. The curl command reads them, but libcurl does
/// not.
void Transfer::set_certificates() {
    for (const char* name : {"SSL_CERT_FILE", "CURL_CA_BUNDLE"}) {
        const std::string file = process_variable(name).value_or("");
        if (file.empty()) continue;
        curl_easy_setopt(handle_, CURLOPT_CAINFO, file.c_str());
        curl_easy_setopt(handle_, CURLOPT_PROXY_CAINFO, file.c_str());
    }
    if (const std::string folder = process_variable("SSL_CERT_DIR").value_or(""); !folder.empty())
        curl_easy_setopt(handle_, CURLOPT_CAPATH, folder.c_str());
}

size_t Transfer::receive(char* bytes, size_t size, size_t count, void* transfer) {
    Transfer& self = *static_cast<Transfer*>(transfer);
    self.too_large_ = self.body_.size() + size * count > kMaxPageBytes;
    if (self.too_large_) return 0;
    try {
        self.body_.append(bytes, size * count);
    } catch (const std::bad_alloc&) {
        return 0;
    }
    return size * count;
}

HttpResponse Transfer::finish(int result) {
    HttpResponse response{request_.url};
    if (const auto code = static_cast<CURLcode>(result); code != CURLE_OK) {
        response.failure = error_.front() != '\0' ? error_.data() : curl_easy_strerror(code);
        if (too_large_) response.failure = too_large();
        if (code == CURLE_OPERATION_TIMEDOUT) {
            response.failure = fmt::format("timed out after {}; raise `timeout` if the site is that slow",
                                           format_duration(timeout_));
        }
        if (code == CURLE_PEER_FAILED_VERIFICATION)
            response.failure += "; CURL_CA_BUNDLE can name a file of certificates to trust";
        response.permanent_failure = is_permanent(code);
        return response;
    }
    long status = 0;
    curl_easy_getinfo(handle_, CURLINFO_RESPONSE_CODE, &status);
    response.status = static_cast<int>(status);
    for (curl_header* header = curl_easy_nextheader(handle_, CURLH_HEADER, -1, nullptr); header != nullptr;
         header = curl_easy_nextheader(handle_, CURLH_HEADER, -1, header)) {
        response.headers.emplace_back(header->name,
                                      trimmed(header->value));  // libcurl gives "\r" for an empty one.
    }
    set_body(response, std::move(body_));
    return response;
}

}  // namespace formsql
