#include "testbed/generator/distributions.hpp"

#include <cmath>
#include <numeric>

#include "base/text/strings.hpp"
#include "base/text/suggestion.hpp"

namespace formsql {
namespace {

// The tolerance for the sum of shares. The paper's own uniform shares add up to 100.2.
constexpr double kRounding = 0.5;

// The paper's Table III, which is for five optional attributes.
constexpr std::array kSemanticNum{40.0, 25.0, 15.0, 10.0, 5.0, 5.0};
constexpr std::array kSemanticName{40.0, 25.0, 10.0, 5.0, 20.0};

size_t count_mandatory(const std::vector<TestAttribute>& attributes) {
    return static_cast<size_t>(
        std::count_if(attributes.begin(), attributes.end(),
                      [](const TestAttribute& attribute) { return attribute.mandatory; }));
}

/// Returns `zeros` zeros and then `count` weights. These are equal unless `semantic`; then they are the
/// paper's or, if the paper has another number of them, follow Zipf's law.
template <class Paper>
std::vector<double> preset(bool semantic, size_t zeros, size_t count, const Paper& paper) {
    std::vector<double> weights(zeros);
    for (size_t i = 0; i < count; ++i) {
        const double skewed = count == paper.size() ? paper.at(i) : 1 / static_cast<double>(i + 1);
        weights.push_back(semantic ? skewed : 1);
    }
    return weights;
}

std::vector<double> read_shares(const std::string& option, const std::string& given,
                                const std::vector<std::string>& keys, std::string_view noun) {
    std::vector<double> weights(keys.size());
    for (std::string_view item : split(given, ',')) {
        if (item.ends_with('%')) item.remove_suffix(1);
        const std::vector<std::string_view> parts =
            split(item, item.find('=') != std::string_view::npos ? '=' : ':');
        const std::optional<double> share = parse_real(trimmed(parts.back()));
        if (parts.size() != 2 || !share || *share < 0)
            throw usage_error("{} takes uni, sem or shares such as {}:60,..., and not '{}'", option,
                              keys.back(), item);
        const auto key = std::find_if(keys.begin(), keys.end(), [&](const std::string& candidate) {
            return equal_folded(candidate, trimmed(parts.front()));
        });
        if (key == keys.end())
            throw usage_error("{}: unknown {} '{}'{}", option, noun, parts.front(),
                              suggestion(parts.front(), keys));
        weights[static_cast<size_t>(key - keys.begin())] += *share;
    }
    return weights;
}

void check_sum(const std::string& option, const std::vector<double>& weights) {
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    if (std::abs(sum - 100) > kRounding)
        throw usage_error("the shares of {} add up to {:g}, and not to 100", option, sum);
}

}  // namespace

std::vector<double> num_weights(const std::string& given, const std::vector<TestAttribute>& attributes,
                                bool adjusted) {
    const size_t mandatory = count_mandatory(attributes);
    // With nothing mandatory, a query with no condition would crawl the source.
    const size_t min_count = std::max<size_t>(mandatory, 1);
    std::vector<double> weights =
        preset(given == "sem", min_count, attributes.size() + 1 - min_count, kSemanticNum);
    if (given != "uni" && given != "sem") {
        std::vector<std::string> counts;
        for (size_t count = 0; count <= attributes.size(); ++count) counts.push_back(std::to_string(count));
        weights = read_shares("--num", given, counts, "number of attributes");
        check_sum("--num", weights);
    }
    const std::vector<double> space = query_space(attributes);
    for (size_t count = 0; count < weights.size(); ++count) {
        if (count < mandatory && weights[count] > 0)
            throw usage_error("--num: every query has the {} mandatory attributes, so none has {}", mandatory,
                              count);
        if (adjusted) weights[count] *= space[count];
    }
    return weights;
}

std::vector<double> name_weights(const std::string& given, const std::vector<TestAttribute>& attributes) {
    const size_t mandatory = count_mandatory(attributes);
    if (given == "uni" || given == "sem")
        return preset(given == "sem", mandatory, attributes.size() - mandatory, kSemanticName);
    std::vector<std::string> names;
    names.reserve(attributes.size());
    for (const TestAttribute& attribute : attributes) names.push_back(attribute.name);
    std::vector<double> weights = read_shares("--name", given, names, "attribute");
    std::fill_n(weights.begin(), mandatory, 0);
    check_sum("--name, without the mandatory attributes,", weights);
    return weights;
}

}  // namespace formsql
