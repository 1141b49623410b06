#include "testbed/generator/generator.hpp"

#include <cmath>

#include "base/text/strings.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "mediator/engine/option_values.hpp"
#include "testbed/generator/distributions.hpp"
#include "testbed/random.hpp"

namespace formsql {
namespace {

constexpr double kNarrowestRange = 0.05;
constexpr double kWidestRange = 0.4;

/// A condition on one attribute: one of its choices, or a range between two shares of its extent.
struct Condition {
    size_t attribute;
    size_t choice = 0;
    std::optional<std::pair<double, double>> range = {};
};

class Generator {
public:
    Generator(const Description& description, const GeneratorOptions& options)
        : schema_(description.schema),
          options_(options),
          attributes_(attributes_of(description, options.values)),
          num_(num_weights(options.num, attributes_, options.adjusted)),
          name_(name_weights(options.name, attributes_)),
          random_(options.seed) {
        std::ptrdiff_t usable = 0;
        for (size_t i = 0; i < attributes_.size(); ++i) {
            if (name_[i] > 0 || attributes_[i].mandatory) ++usable;
        }
        std::fill(num_.begin() + usable + 1, num_.end(), 0);
        if (std::none_of(num_.begin(), num_.end(), [](double weight) { return weight > 0; })) {
            throw usage_error("--num asks only for more attributes than the {} that --name allows", usable);
        }
    }

    Region next(int64_t position) {
        if (options_.stream == Stream::None || position % options_.visit == 0) {
            start_afresh();
        } else if (options_.stream == Stream::Pan ||
                   (options_.stream == Stream::Mixed && random_.chance(0.5))) {
            pan();
        } else {
            refine();
        }
        Region region;
        for (const auto& [index, choice, range] : query_) {
            const TestAttribute& attribute = attributes_[index];
            region =
                region.with(attribute.column, range ? part_of(schema_[attribute.column].type,
                                                              *attribute.extent, range->first, range->second)
                                                    : attribute.choices[choice]);
        }
        return region;
    }

private:
    /// Draws a fraction from 0 up to 1, uniformly or by a Pareto distribution with a minimum of 1 over
    /// `ranks` ranks.
    double position(double ranks) {
        const double even = random_.fraction();
        if (options_.pareto == 0) return even;
        return (std::pow(1 - even * (1 - std::pow(ranks + 1, -options_.pareto)), -1 / options_.pareto) - 1) /
               ranks;
    }

    void add_condition(size_t index) {
        const TestAttribute& attribute = attributes_[index];
        const auto choices = static_cast<double>(attribute.choices.size());
        Condition condition{
            index, std::min(attribute.choices.size() - 1, static_cast<size_t>(position(choices) * choices))};
        if (attribute.extent && !attribute.mandatory && options_.ranges > 0 &&
            random_.chance(options_.ranges)) {
            const double width = std::lerp(kNarrowestRange, kWidestRange, random_.fraction());
            const double start = position(1 / kNarrowestRange) * (1 - width);
            condition.range = {start, start + width};
        }
        query_.push_back(condition);
    }

    /// Adds a condition on an attribute drawn by NAME. Returns false if every attribute with a weight already
    /// has one.
    bool add_any_condition() {
        std::vector<double> weights = name_;
        for (const Condition& condition : query_) weights[condition.attribute] = 0;
        if (std::none_of(weights.begin(), weights.end(), [](double weight) { return weight > 0; }))
            return false;
        add_condition(random_.weighted(weights));
        return true;
    }

    void start_afresh() {
        query_.clear();
        for (size_t i = 0; i < attributes_.size() && attributes_[i].mandatory; ++i) add_condition(i);
        for (const size_t count = random_.weighted(num_); query_.size() < count;) add_any_condition();
    }

    /// Narrows a range, or adds a condition.
    void refine() {
        const auto ranged = std::find_if(query_.begin(), query_.end(), [](const Condition& condition) {
            return condition.range.has_value();
        });
        const auto index = static_cast<size_t>(ranged - query_.begin());
        const bool has_range = ranged != query_.end();
        if (!has_range) {
            add_any_condition();
            return;
        }
        if (random_.chance(0.5) && add_any_condition()) return;
        auto& [from, to] = *query_[index].range;
        const double cut = (to - from) * 0.3;
        const double before = cut * random_.fraction();
        from += before;
        to -= cut - before;
    }

    /// Moves a range by half its width, or else a value to its neighbour.
    void pan() {
        if (query_.empty()) return;
        const auto ranged = std::find_if(query_.begin(), query_.end(), [](const Condition& condition) {
            return condition.range.has_value();
        });
        Condition& moved = ranged != query_.end() ? *ranged : query_.back();
        const bool upwards = random_.chance(0.5);
        const size_t choices = attributes_[moved.attribute].choices.size();
        moved.choice = (moved.choice + (upwards ? 1 : choices - 1)) % choices;
        if (!moved.range) return;
        auto& [from, to] = *moved.range;
        const double half = (to - from) / 2;
        const double step = (upwards && to + half <= 1) || from < half ? half : -half;
        from += step;
        to += step;
    }

    const Schema& schema_;
    const GeneratorOptions& options_;
    std::vector<TestAttribute> attributes_;
    std::vector<double> num_;
    std::vector<double> name_;
    Random random_;
    std::vector<Condition> query_;
};

}  // namespace

void GeneratorOptions::use_preset(const std::string& preset) {
    choice_from("--preset", preset, kPresets);
    num = preset.substr(0, 3);
    name = preset.substr(4);
}

std::vector<Region> generate(const Description& description, const GeneratorOptions& options) {
    Generator generator(description, options);
    std::vector<Region> queries;
    for (int64_t i = 0; i < options.count; ++i) queries.push_back(generator.next(i));
    return queries;
}

std::string statement_for(const Region& query, const Schema& schema) {
    return fmt::format("SELECT * FROM {} WHERE {}", sql_name(schema.name()), to_sql(query, schema));
}

std::string query_space_text(const Description& description, const GeneratorOptions& options) {
    const std::vector<TestAttribute> attributes = attributes_of(description, options.values);
    const std::vector<double> space = query_space(attributes);
    const double total = std::accumulate(space.begin(), space.end(), 0.0);
    std::vector<std::string> sizes;
    sizes.reserve(attributes.size());
    for (const TestAttribute& attribute : attributes)
        sizes.push_back(fmt::format("{} {}", attribute.name, attribute.choices.size()));
    std::string text =
        fmt::format("Query space of {}, from: {}{}\nattributes     queries    share\n", description.name(),
                    join(sizes, ", "), options.ranges > 0 ? " (drawn ranges are not counted)" : "");
    for (size_t count = 0; count < space.size(); ++count)
        text += fmt::format("{:>10} {:>11.0f} {:>7.2f}%\n", count, space[count], 100 * space[count] / total);
    return text + fmt::format("{:>10} {:>11.0f} {:>7.2f}%\n", "total", total, 100.0);
}

}  // namespace formsql
