// Draws bar charts, line charts and access patterns as SVG.
#pragma once

#include <string>
#include <vector>

namespace formsql {

/// The values that several seeds gave.
struct Spread {
    std::vector<double> values;

    double mean() const;
    double low() const;
    double high() const;
};

struct Series {
    std::string name;
    std::vector<Spread> points;  ///< One point for each label of the chart.
};

struct Chart {
    std::string title;
    std::string x_axis;
    std::string y_axis;
    std::vector<std::string> labels;
    std::vector<Series> series = {};
    bool lines = false;  ///< Whether to draw lines and not bars.
};

/// Draws the means, with whiskers or a band from the lowest seed to the highest. The y axis starts at zero.
std::string svg_of(const Chart& chart);

/// Draws a grid with a mark wherever a query uses an attribute. `used` is indexed by query, then by
/// attribute.
std::string svg_of_access(const std::string& title, const std::vector<std::string>& attributes,
                          const std::vector<std::vector<bool>>& used);

}  // namespace formsql
