#include "web/http/secrets.hpp"

#include "base/text/percent.hpp"
#include "base/text/strings.hpp"
#include "web/http/fields.hpp"

#include <algorithm>

namespace formsql {

namespace {

// Hiding a shorter value wherever it occurs would garble messages. Its field still hides it in URLs.
constexpr size_t kShortestValue = 4;
constexpr std::string_view kStars = "***";

}  // namespace

void Secrets::add_value(const std::string& value) {
    if (value.size() < kShortestValue) return;
    values_.insert(values_.end(), {value, percent_encoded(value), form_encoded(value)});
    std::stable_sort(values_.begin(), values_.end(),
                     [](const auto& a, const auto& b) { return a.size() > b.size(); });
}

bool Secrets::occur_in(std::string_view text) const {
    const std::string decoded = percent_decoded(text);
    return std::any_of(values_.begin(), values_.end(), [&](const std::string& value) {
        return text.find(value) != std::string::npos || decoded.find(value) != std::string::npos;
    });
}

std::string Secrets::hide(std::string message) const {
    for (const std::string& name : fields_) {
        for (const char* mark : {"?", "&"}) {
            const std::string start = mark + form_encoded(name) + "=";
            for (size_t at = message.find(start); at != std::string::npos; at = message.find(start, at)) {
                at += start.size();
                message.replace(at, message.find_first_of("& \n", at) - at, kStars);
            }
        }
    }
    for (const std::string& value : values_) message = replace_all(message, value, kStars);
    return message;
}

Error Secrets::hide(const Error& error) const {
    ErrorPosition position = error.position();
    position.url = hide(position.url);
    return {error.code(), hide(error.what()), position};
}

}  // namespace formsql
