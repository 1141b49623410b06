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
    std::vector<Spread> points;  ///< one for each label of the chart
};

struct Chart {
    std::string title;
    std::string x_axis;
    std::string y_axis;
    std::vector<std::string> labels;
    std::vector<Series> series = {};
    bool lines = false;  ///< else bars
};

/// Means, with whiskers or a band from the lowest seed to the highest. The axis starts at zero.
std::string svg_of(const Chart& chart);

/// A mark for each query that uses each attribute.
std::string svg_of_access(const std::string& title, const std::vector<std::string>& attributes,
                          const std::vector<std::vector<bool>>& used);

}  // namespace formsql
