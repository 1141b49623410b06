#include "web/client/token_answer.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/strings.hpp"
#include "web/client/excerpt.hpp"

namespace formsql {
namespace {

constexpr double kMaxLifetimeSeconds = 1e9;

/// Servers label form-encoded answers as anything, so the members of OAuth 2 also give one away.
bool is_form_encoded(const HttpResponse& response) {
    static const Regex member(R"((?:\S*&)?(?:access_token|token|error)=\S*)");
    return folded(response.content_type()).starts_with("application/x-www-form-urlencoded") ||
           member.matches_whole(trimmed(response.body));
}

std::optional<std::string> unless_blank(std::string_view text) {
    return trimmed(text).empty() ? std::nullopt : std::optional<std::string>(trimmed(text));
}

}  // namespace

TokenAnswer::TokenAnswer(HttpResponse response) : response_(std::move(response)) {
    if (response_.body.starts_with("\xEF\xBB\xBF")) response_.body.erase(0, 3);
    if (trimmed(response_.body).find_first_of("{[\"") == 0) {
        try {
            json_.emplace(response_.body);
        } catch (const Error&) {
            // It then has no members, and complaint() does not quote it.
        }
    } else if (is_form_encoded(response_)) {
        form_ = form_decoded(trimmed(response_.body));
    }
}

std::optional<std::string> TokenAnswer::at(const std::vector<std::string>& steps) const {
    if (!json_) return steps.size() == 1 ? unless_blank(value_of(form_, steps.front())) : std::nullopt;
    const std::optional<Json> value = json_->root().at(steps);
    if (!value || (value->kind() != Json::Kind::String && value->kind() != Json::Kind::Number))
        return std::nullopt;
    return unless_blank(value->text());
}

std::optional<std::string> TokenAnswer::unlocated_token() const {
    if (std::optional<std::string> token = member("access_token")) return token;
    if (std::optional<std::string> token = member("token")) return token;
    if (json_ || !form_.empty()) return at({});
    // Markup or a sentence is a page for people, such as "Wrong password".
    const std::string_view text = trimmed(response_.body);
    return text.find_first_of(" <{") == std::string_view::npos ? unless_blank(text) : std::nullopt;
}

std::optional<std::string> TokenAnswer::token(const TokenLocator& locator) const {
    if (!response_.ok()) return std::nullopt;
    std::optional<std::string> text;
    if (!locator.header.empty()) {
        text = find_header(response_.headers, locator.header);
    } else if (!locator.steps.empty()) {
        text = at(locator.steps);
    } else {
        text = locator.pattern ? response_.body : unlocated_token();
    }
    if (text && locator.pattern) text = locator.pattern->find(*text);
    return text ? unless_blank(*text) : std::nullopt;
}

std::optional<Duration> TokenAnswer::lifetime() const {
    const double seconds = parse_real(member("expires_in").value_or("")).value_or(0);
    if (seconds <= 0) return std::nullopt;
    return Duration(static_cast<int64_t>(std::min(seconds, kMaxLifetimeSeconds) * 1000));
}

std::string TokenAnswer::complaint() const {
    if (const std::optional<std::string> code = member("error")) {
        const std::optional<std::string> reason = member("error_description");
        if (reason || !json_)
            return quotation(abridged(squeezed(*code + (reason ? ": " + *reason : "")), 300));
    }
    if (!response_.ok()) return quotation(excerpt_of(response_));
    if (trimmed(response_.body).starts_with('<')) return ". It is HTML or XML";
    std::vector<std::string> names;
    for (const Field& field : form_) {
        if (!field.value.empty()) names.push_back(field.name);
    }
    if (json_) {
        if (const std::string message = message_in(json_->root()); !message.empty())
            return quotation(message);
        for (const auto& [name, value] : json_->root().members()) names.emplace_back(name);
    }
    return names.empty() ? "" : ". Its members are: " + abridged(squeezed(join(names, ", ")), 200);
}

}  // namespace formsql
