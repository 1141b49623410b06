#include "web/http/url.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <memory>

#include "base/text/charset.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

class Url {
public:
    bool set(CURLUPart part, const char* text) {
        return curl_url_set(handle_.get(), part, text, 0) == CURLUE_OK;
    }
    bool set(const std::string& url) { return set(CURLUPART_URL, url.c_str()); }

    std::string get(CURLUPart part, unsigned flags = 0) const {
        char* text = nullptr;
        curl_url_get(handle_.get(), part, &text, flags);
        const std::unique_ptr<char, void (*)(void*)> owner(text, curl_free);
        return text != nullptr ? text : "";
    }

private:
    std::unique_ptr<CURLU, void (*)(CURLU*)> handle_{curl_url(), curl_url_cleanup};
};

Url parsed(const std::string& text) {
    Url url;
    url.set(text);
    return url;
}

/// Drops tabs and line ends, and percent-encodes the characters that a browser would in a URL.
std::string tidied(std::string_view bytes) {
    std::string text;
    for (const char c : bytes) {
        if (c == '\t' || c == '\n' || c == '\r') continue;
        const bool plain = c > ' ' && c < 0x7F && c != '"' && c != '<' && c != '>';
        text += plain ? std::string(1, c) : percent_escape(c);
    }
    return text;
}

}  // namespace

std::optional<std::string> resolve_url(const std::string& base, std::string_view reference,
                                       const std::string& charset) {
    reference = trimmed(reference.substr(0, reference.find('#')));
    const size_t query_start = std::min(reference.find('?'), reference.size());
    const std::string path = tidied(replace_all(reference.substr(0, query_start), "\\", "/"));
    const std::string query = tidied(encode_text(reference.substr(query_start), charset));
    const size_t colon = path.find(':');
    const bool has_scheme = colon != std::string::npos && colon < path.find('/');
    if (has_scheme && !equal_folded(path.substr(0, colon), "http") &&
        !equal_folded(path.substr(0, colon), "https"))
        return std::nullopt;
    Url url;
    if (!has_scheme && !url.set(without_query(base))) return std::nullopt;
    if (!path.empty() && !url.set(path)) return std::nullopt;
    const std::string kept = reference.empty() ? base.substr(without_query(base).size()) : query;
    return url.get(CURLUPART_URL) + kept;
}

std::string origin_of(const std::string& url) {
    const Url parts = parsed(url);
    return folded(parts.get(CURLUPART_SCHEME) + "://" + parts.get(CURLUPART_HOST)) + ":" +
           parts.get(CURLUPART_PORT, CURLU_DEFAULT_PORT);
}

bool same_site(const std::string& home, const std::string& url) {
    const std::string from = origin_of(home);
    const std::string to = origin_of(url);
    return from == to || (from.starts_with("http:") && from.ends_with(":80") &&
                          to == "https" + from.substr(4, from.size() - 7) + ":443");
}

std::string path_and_query(const std::string& url) {
    return parsed(url).get(CURLUPART_PATH) + url.substr(without_query(url).size());
}

std::string path_of(const std::string& url) {
    return without_query(path_and_query(url));
}

std::string without_query(const std::string& url) {
    return url.substr(0, url.find('?'));
}

std::string query_of(const std::string& url) {
    return url.substr(std::min(without_query(url).size() + 1, url.size()));
}

std::string password_in(const std::string& url) {
    return parsed(url).get(CURLUPART_PASSWORD, CURLU_URLDECODE);
}

std::string without_credentials(const std::string& url) {
    const size_t host = std::min(url.find("//"), url.size()) + 2;
    const size_t at = url.rfind('@', url.find_first_of("/?", host));
    return at == std::string::npos || at < host ? url : url.substr(0, host) + url.substr(at + 1);
}

std::vector<std::string> placeholders_in(std::string_view url) {
    std::vector<std::string> names;
    url = url.substr(0, url.find('?'));
    for (size_t open = url.find('{'); open != std::string_view::npos; open = url.find('{', open + 1)) {
        const size_t close = url.find('}', open);
        if (close != std::string_view::npos && (open == 0 || url[open - 1] != '$'))
            names.emplace_back(url.substr(open + 1, close - open - 1));
    }
    return names;
}

}  // namespace formsql
