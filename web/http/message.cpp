#include "web/http/message.hpp"

#include "base/hash.hpp"
#include "base/text/strings.hpp"
#include "web/http/rate_limit_headers.hpp"

namespace formsql {
namespace {

/// Consumes `text` up to the first of `ends` that is not in quotes, and returns that part without the quotes.
std::string take_until(std::string_view& text, std::string_view ends) {
    std::string taken;
    for (bool quoted = false; !text.empty() && (quoted || ends.find(text.front()) == std::string_view::npos);
         text.remove_prefix(1)) {
        if (text.front() == '"') {
            quoted = !quoted;
            continue;
        }
        if (quoted && text.front() == '\\' && text.size() > 1) text.remove_prefix(1);
        taken += text.front();
    }
    return taken;
}

/// The value of a link's parameter, if it has this name.
std::optional<std::string> value_if_named(std::string_view parameter, std::string_view name) {
    const size_t equals = parameter.find('=');
    if (equals == std::string_view::npos || !equal_folded(trimmed(parameter.substr(0, equals)), name))
        return std::nullopt;
    return std::string(trimmed(parameter.substr(equals + 1)));
}

}  // namespace

bool Validator::is_for(const std::string& url) const {
    return url_hash == stable_hash(url);
}

std::optional<Validator> validator_of(const HttpResponse& response) {
    if (const auto tag = find_header(response.headers, "ETag"))
        return Validator{"If-None-Match", *tag, stable_hash(response.url)};
    // A page may change again within the second in which it was last changed, and the date would not show it.
    const std::optional<std::string> modified = find_header(response.headers, "Last-Modified");
    if (!modified || modified == find_header(response.headers, "Date")) return std::nullopt;
    return Validator{"If-Modified-Since", *modified, stable_hash(response.url)};
}

bool HttpResponse::denies_access() const {
    return status == 401 || (status == 403 && !is_rate_limited(*this));
}

std::optional<std::string> find_header(const Headers& headers, std::string_view name) {
    std::optional<std::string> all;
    for (const auto& [header_name, value] : headers) {
        if (equal_folded(header_name, name)) all = all ? *all + ", " + value : value;
    }
    return all;
}

std::optional<std::string> link_target(std::string_view header, std::string_view relation) {
    for (size_t open = header.find('<'); open != std::string_view::npos; open = header.find('<')) {
        const size_t close = header.find('>', open);
        if (close == std::string_view::npos) break;
        const std::string_view target = header.substr(open + 1, close - open - 1);
        header.remove_prefix(close + 1);
        std::optional<std::string> relations;
        std::optional<std::string> anchor;
        for (take_until(header, ";,"); header.starts_with(';');) {
            header.remove_prefix(1);
            const std::string parameter = take_until(header, ";,");
            if (!relations) relations = value_if_named(parameter, "rel");
            if (!anchor) anchor = value_if_named(parameter, "anchor");
        }
        // A link with an anchor is about that resource, and not about the response.
        if (anchor.value_or("").empty() && has_word(folded(relations.value_or("")), relation))
            return std::string(target);
    }
    return std::nullopt;
}

}  // namespace formsql
