#include "wrappers/config/environment.hpp"

#include <algorithm>

#include "base/text/strings.hpp"
#include "web/http/fields.hpp"
#include "web/http/url.hpp"

namespace formsql {
std::string Environment::read(const Setting& setting, const std::string& name) {
    const std::optional<std::string> value = variables_(name);
    if (!value) throw setting.error(fmt::format("the environment variable {} is not set", name));
    identity_ += enclosed(*value, '"') + ",";
    return *value;
}

std::string Environment::expand(const Setting& setting, bool is_url) {
    std::string text = setting.scalar().to_text();
    if (!variables_) return text;
    std::string result;
    size_t done = 0;
    for (size_t at = text.find("${"); at != std::string::npos; at = text.find("${", done)) {
        const size_t end = text.find('}', at);
        if (end == std::string::npos) throw setting.error("'${' has no closing '}'");
        result += text.substr(done, at - done);
        const std::string value = read(setting, text.substr(at + 2, end - at - 2));
        const bool in_query = is_url && result.find('?') != std::string::npos;
        if (!is_url || at > 0) secrets_.add_value(value);
        if (is_url && at == 0) secrets_.add_suspect_url(value);
        if (!is_url) secrets_.add_field(setting.key());
        if (in_query) {
            const size_t name = result.find_last_of("?&") + 1;
            secrets_.add_field(result.substr(name, result.find('=', name) - name));
        }
        result += in_query ? percent_encoded(value) : value;
        done = end + 1;
    }
    return result + text.substr(done);
}

std::string Environment::field(const Setting& setting) {
    return expand(setting, false);
}

Fields Environment::fields(const Setting& table) {
    Fields all;
    for (const Setting& entry : table.entries()) {
        for (const Setting* value : entry.one_or_more()) {
            all.push_back({entry.key(), field(*value), !value->is_text(), entry.is_list()});
            if (names_a_credential(entry.key())) secrets_.add_suspect(all.back().value);
        }
    }
    return all;
}

std::string Environment::url(const Setting& setting) {
    setting.text();
    std::string url = expand(setting, true);
    if (variables_ && !resolve_url("", url)) {
        throw setting.error(fmt::format("'{}' must be a whole http:// or https:// URL", setting.key()));
    }
    secrets_.add_value(password_in(url));
    for (const Field& parameter : form_decoded(query_of(url))) {
        if (names_a_credential(parameter.name)) secrets_.add_suspect(parameter.value);
    }
    return url;
}

}  // namespace formsql
