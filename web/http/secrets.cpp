#include "web/http/secrets.hpp"

#include "base/mutex.hpp"
#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "web/http/fields.hpp"
#include "web/http/unescaped_text.hpp"
#include "web/http/url.hpp"

#include <algorithm>
#include <deque>

namespace formsql {

namespace {

// Hiding a shorter value wherever it occurs would garble messages. Its field still hides it in URLs.
constexpr size_t kShortestValue = 4;
// A shorter part of a URL or a header is taken for a word, such as "json", and not for a key.
constexpr size_t kShortestKey = 8;
constexpr size_t kMaxTokensRemembered = 64;
constexpr int kMaxEscapeLevels = 6;
// A text may be shortened in the middle of an escape, such as "%25252F", which leaves a stump this long.
constexpr size_t kLongestStump = 12;
constexpr std::string_view kStars = "***";
constexpr std::string_view kEllipsis = "...";

/// The form in which texts are compared. Sites change the case of what they echo, and URLs spell a space "+".
std::string comparable(std::string_view text) {
    return replace_all(folded(text), "+", " ");
}

/// Calls `visit` with `text` as it is, and again after each level of its escapes has been decoded.
template <class Visit>
void for_each_level(std::string_view text, const Visit& visit) {
    UnescapedText level(text);
    visit(level);
    for (int i = 0; i < kMaxEscapeLevels && level.unescape(); ++i) visit(level);
}

/// A value that has escapes itself is decoded along with the text around it, so each level is a spelling.
void add_spellings(const std::string& value, std::vector<std::string>& spellings) {
    for_each_level(value, [&](const UnescapedText& level) {
        if (level.text().size() >= kShortestValue) spellings.push_back(comparable(level.text()));
    });
}

bool any_occurs(const std::vector<std::string>& values, std::string_view text) {
    if (values.empty()) return false;
    bool occurs = false;
    for_each_level(text, [&](const UnescapedText& level) {
        const std::string plain = comparable(level.text());
        occurs = occurs || std::any_of(values.begin(), values.end(), [&](const std::string& value) {
                     return plain.find(value) != std::string::npos;
                 });
    });
    return occurs;
}

/// Reports each occurrence of `value` in `text`, and each beginning of it that an ellipsis cuts short.
template <class Found>
void find_value(std::string_view text, std::string_view value, const Found& found) {
    const std::string_view start = value.substr(0, kShortestValue);
    for (size_t at = text.find(start); at != std::string_view::npos; at = text.find(start, at + 1)) {
        const std::string_view rest = text.substr(at);
        const auto length = static_cast<size_t>(
            std::mismatch(value.begin(), value.end(), rest.begin(), rest.end()).first - value.begin());
        // The value may have dots itself, so the match can run through the ellipsis and beyond.
        const size_t cut = rest.substr(0, length + kLongestStump + kEllipsis.size()).rfind(kEllipsis);
        if (length == value.size()) {
            found(at, at + length);
        } else if (cut != std::string_view::npos) {
            found(at, at + cut);
        }
    }
}

/// Reports the name of each field of the URLs in `text`, and where its value begins and ends.
template <class Found>
void find_fields(std::string_view text, const Found& found) {
    for (size_t at = text.find_first_of("?&"); at != std::string_view::npos;
         at = text.find_first_of("?&", at + 1)) {
        const size_t equals = text.find_first_of("=?& \n", at + 1);
        if (equals == std::string_view::npos || text[equals] != '=') continue;
        found(text.substr(at + 1, equals - at - 1), equals + 1,
              std::min(text.find_first_of("& \n", equals), text.size()));
    }
}

bool looks_like_a_key(std::string_view text) {
    return text.size() >= 2 * kShortestKey ||
           (text.size() >= kShortestKey && std::any_of(text.begin(), text.end(), is_digit));
}

}  // namespace

bool names_a_credential(std::string_view name) {
    static const Regex credential(
        R"((?i)(?:.*[-_.])?(?:(?:api|app|access|subscription)[-_]?(?:key|token)|appid|auth|authorization|)"
        R"((?:auth|id|private|refresh|security)[-_]?token|cookie|credential|passwd|password|secret|sig|)"
        R"(signature)|key|token)");
    return credential.matches_whole(name);
}

struct Secrets::Tokens {
    Mutex mutex;
    std::deque<std::string> latest FORMSQL_GUARDED_BY(mutex);  // The newest comes first.
};

Secrets::Secrets() : tokens_(std::make_shared<Tokens>()) {}

void Secrets::add_token(const std::string& token) const {
    Tokens& tokens = *tokens_;
    const MutexLock lock(tokens.mutex);
    std::erase(tokens.latest, token);
    tokens.latest.push_front(token);
    if (tokens.latest.size() > kMaxTokensRemembered) tokens.latest.pop_back();
}

std::vector<std::string> Secrets::token_spellings() const {
    Tokens& tokens = *tokens_;
    const MutexLock lock(tokens.mutex);
    std::vector<std::string> spellings;
    for (const std::string& token : tokens.latest) add_spellings(token, spellings);
    return spellings;
}

void Secrets::add_value(const std::string& value) {
    add_spellings(value, values_);
}

void Secrets::add_suspect(const std::string& value) {
    add_spellings(value, suspects_);
}

void Secrets::add_header(const std::string& name, const std::string& value) {
    add_value(value);
    if (!names_a_credential(name)) return;
    if (folded(name).ends_with("authorization"))
        add_value(std::string(trimmed(std::string_view(value).substr(value.find(' ') + 1))));
    std::string words = value;
    std::replace_if(
        words.begin(), words.end(),
        [](char c) { return std::string_view("=;,:\"").find(c) != std::string::npos; }, ' ');
    for (const std::string_view word : split(words, ' ')) {
        if (looks_like_a_key(word)) add_suspect(std::string(word));
    }
}

void Secrets::add_suspect_url(const std::string& url) {
    const std::string path = path_of(url);
    if (path.size() > kShortestKey) add_suspect(path.substr(1));
    for (const std::string_view segment : split(path, '/')) {
        if (looks_like_a_key(segment)) add_suspect(std::string(segment));
    }
    for (const Field& field : form_decoded(query_of(url))) {
        suspect_fields_.insert(field.name);
        if (field.value.empty() && looks_like_a_key(field.name)) add_suspect(field.name);
        if (field.value.size() >= kShortestKey || names_a_credential(field.name)) add_suspect(field.value);
    }
}

bool Secrets::occur_in(std::string_view text) const {
    return any_occurs(values_, text) || any_occurs(token_spellings(), text);
}

bool Secrets::may_store(std::string_view text) const {
    return !occur_in(text) && !any_occurs(suspects_, text);
}

bool Secrets::is_hidden_field(const std::string& name) const {
    return fields_.contains(name) || suspect_fields_.contains(name) || names_a_credential(name);
}

std::string Secrets::hide(std::string_view message) const {
    std::vector<bool> is_hidden(message.size());
    const std::vector<std::string> tokens = token_spellings();
    for_each_level(message, [&](const UnescapedText& level) {
        const auto mark = [&](size_t begin, size_t end) {
            for (size_t at = level.origin(begin); at < level.origin(end); ++at) is_hidden[at] = true;
        };
        const std::string plain = comparable(level.text());
        for (const std::string& value : values_) find_value(plain, value, mark);
        for (const std::string& value : tokens) find_value(plain, value, mark);
        for (const std::string& value : suspects_) find_value(plain, value, mark);
        find_fields(level.text(), [&](std::string_view name, size_t begin, size_t end) {
            const std::string decoded = percent_decoded(replace_all(name, "+", " "));
            if (is_hidden_field(decoded)) mark(begin, end);
        });
    });
    std::string shown;
    for (size_t at = 0; at < message.size(); ++at) {
        if (!is_hidden[at]) shown += message[at];
        if (is_hidden[at] && (at == 0 || !is_hidden[at - 1])) shown += kStars;
    }
    return shown;
}

Error Secrets::hide(const Error& error) const {
    ErrorPosition position = error.position();
    position.url = hide(position.url);
    return {error.code(), hide(error.what()), position};
}

}  // namespace formsql
