#include "mediator/engine/named_options.hpp"

#include "base/text/suggestion.hpp"
#include "mediator/engine/option_values.hpp"

namespace formsql {
namespace {

bool truth_from(const std::string& option, const std::string& value) {
    return choice_from(option, value, {"false", "true"}) == 1;
}

std::pair<std::string, std::string> attachment_from(const std::string& value) {
    const size_t equals = value.find('=');
    if (equals == 0 || equals == std::string::npos)
        throw usage_error("attach takes NAME=FILE, and not '{}'", value);
    return {value.substr(0, equals), value.substr(equals + 1)};
}

}  // namespace

void EngineOptions::set(const std::string& name, const std::string& value) {
    const std::map<std::string, std::function<void()>> setters{
        {"sources", [&] { mediator.sources = value; }},
        {"cache", [&] { mediator.cache = value; }},
        {"cache-size", [&] { mediator.cache_size = size_from(name, value); }},
        {"policy", [&] { mediator.policy = value; }},
        {"matching", [&] { query_options.matching = matching_from(value); }},
        {"fetch", [&] { query_options.widen = widening_from(value); }},
        {"max-requests", [&] { query_options.max_requests = count_from(name, value); }},
        {"offline", [&] { query_options.offline = truth_from(name, value); }},
        {"partial", [&] { query_options.partial = truth_from(name, value); }},
        {"refresh", [&] { query_options.refresh = truth_from(name, value); }},
        {"attach", [&] { attachments.push_back(attachment_from(value)); }},
        {"charset", [&] { charset = value; }},
    };
    if (!setters.contains(name)) {
        std::vector<std::string> known;
        for (const auto& setter : setters) known.push_back(setter.first);
        throw usage_error("unknown option '{}'{}", name, suggestion(name, known));
    }
    setters.at(name)();
    if (query_options.offline && query_options.refresh)
        throw usage_error("offline and refresh exclude each other");
}

}  // namespace formsql
