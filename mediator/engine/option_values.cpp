#include "mediator/engine/option_values.hpp"

#include <algorithm>

#include "base/text/suggestion.hpp"

namespace formsql {

int64_t count_from(const std::string& option, const std::string& value, int64_t min_count) {
    const std::optional<int64_t> count = value == "unlimited" ? kUnlimited : parse_integer(value);
    if (!count || *count < min_count)
        throw usage_error("{} must be a whole number from {} up, and not '{}'", option, min_count, value);
    return *count;
}

double number_from(const std::string& option, const std::string& value) {
    const std::optional<double> number = parse_real(value);
    if (!number || *number < 0)
        throw usage_error("{} must be a number from 0 up, and not '{}'", option, value);
    return *number;
}

int64_t size_from(const std::string& option, const std::string& value) {
    if (const std::optional<int64_t> size = parse_size(value)) return *size;
    throw usage_error("{} must be like 150KB, 2GB or unlimited, and not '{}'", option, value);
}

Duration duration_from(const std::string& option, const std::string& value) {
    if (const std::optional<Duration> duration = value == "0" ? Duration() : parse_duration(value))
        return *duration;
    throw usage_error("{} must be a time with a unit, like 50ms, 30s or 5m, and not '{}'", option, value);
}

size_t choice_from(const std::string& option, const std::string& value,
                   const std::vector<std::string>& choices) {
    const auto found = std::find(choices.begin(), choices.end(), value);
    if (found == choices.end())
        throw usage_error("{} cannot be '{}'{}", option, value, suggestion(value, choices));
    return static_cast<size_t>(found - choices.begin());
}

Matching matching_from(const std::string& value) {
    return static_cast<Matching>(
        choice_from("--matching", value, {kMatchingNames.begin(), kMatchingNames.end()}));
}

bool widening_from(const std::string& value) {
    return choice_from("--fetch", value, {"narrow", "auto"}) == 1;
}

}  // namespace formsql
