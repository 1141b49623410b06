#include "testbed/report/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/text/markup.hpp"

namespace formsql {
namespace {

constexpr double kWidth = 620;
constexpr double kHeight = 360;
constexpr double kLeft = 68;
constexpr double kRight = kWidth - 20;
constexpr double kTop = 70;
constexpr double kBottom = kHeight - 52;
constexpr size_t kMaxLabels = 12;

// Okabe and Ito's colours, which stay apart for colour-blind readers.
constexpr std::array kColours{"#0072B2", "#E69F00", "#009E73", "#D55E00",
                              "#CC79A7", "#56B4E9", "#6B5B00", "#555555"};

std::string text(double x, double y, std::string_view content,
                 std::string_view attributes = R"(text-anchor="middle")") {
    return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)"
                       "\n",
                       x, y, attributes, escape_markup(content));
}

std::string box(double x, double y, double width, double height, std::string_view colour) {
    return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.2f}" height="{:.1f}" fill="{}"/>)"
                       "\n",
                       x, y, width, height, colour);
}

std::string framed(const std::string& title, const std::string& x_axis, const std::string& y_axis,
                   const std::string& content) {
    return fmt::format(
               R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" font-family="sans-serif" font-size="12" fill="#222">)"
               "\n<title>{2}</title>\n",
               kWidth, kHeight, escape_markup(title)) +
           box(0, 0, kWidth, kHeight, "#fff") +
           text(kWidth / 2, 22, title, R"(text-anchor="middle" font-size="14" font-weight="bold")") +
           text((kLeft + kRight) / 2, kHeight - 12, x_axis) +
           text(-(kTop + kBottom) / 2, 16, y_axis, R"svg(text-anchor="middle" transform="rotate(-90)")svg") +
           content + "</svg>\n";
}

/// The step between the ticks of an axis: 1, 2 or 5 times a power of ten, chosen to give about five ticks.
double tick_step(double highest) {
    const double power = std::pow(10, std::floor(std::log10(highest / 5)));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (highest / (factor * power) <= 6) return factor * power;
    }
    return 10 * power;
}

class Plot {
public:
    explicit Plot(const Chart& chart)
        : chart_(chart), label_width_((kRight - kLeft) / static_cast<double>(chart.labels.size())) {
        for (const Series& series : chart.series) {
            for (const Spread& point : series.points) top_ = std::max(top_, point.high());
        }
        step_ = tick_step(top_);
        top_ = std::ceil(top_ / step_) * step_;
    }

    std::string draw() const {
        std::string svg = axes() + legend();
        for (size_t i = 0; i < chart_.series.size(); ++i) svg += chart_.lines ? line(i) : bars(i);
        return svg;
    }

private:
    static const char* colour(size_t series) { return kColours.at(series % kColours.size()); }
    double x(size_t label) const { return kLeft + label_width_ * (static_cast<double>(label) + 0.5); }
    double y(double value) const { return kBottom - (kBottom - kTop) * value / top_; }

    std::string axes() const {
        std::string svg;
        for (int tick = 0; tick * step_ <= top_ * 1.001; ++tick) {
            svg += box(kLeft, y(tick * step_), kRight - kLeft, 1, tick == 0 ? "#222" : "#e2e2e2") +
                   text(kLeft - 6, y(tick * step_) + 4, fmt::format("{:g}", tick * step_),
                        R"(text-anchor="end")");
        }
        const size_t every = (chart_.labels.size() + kMaxLabels - 1) / kMaxLabels;
        for (size_t i = 0; i < chart_.labels.size(); i += every)
            svg += text(x(i), kBottom + 18, chart_.labels[i]);
        return svg;
    }

    std::string legend() const {
        const auto room = [](const Series& series) {
            return 24 + 6.6 * static_cast<double>(series.name.size());
        };
        double at = kWidth / 2;
        for (const Series& series : chart_.series) at -= room(series) / 2;
        std::string svg;
        for (size_t i = 0; i < chart_.series.size(); ++i) {
            svg += box(at, 39, 11, 11, colour(i)) + text(at + 15, 49, chart_.series[i].name, "");
            at += room(chart_.series[i]);
        }
        return svg;
    }

    std::string bars(size_t series) const {
        const auto count = static_cast<double>(chart_.series.size());
        const double width = 0.8 * label_width_ / count;
        std::string svg;
        for (size_t i = 0; i < chart_.labels.size(); ++i) {
            const Spread& point = chart_.series[series].points[i];
            const double left = x(i) + width * (static_cast<double>(series) - count / 2);
            svg +=
                box(left, y(point.mean()), width * 0.92, kBottom - y(point.mean()), colour(series)) +
                fmt::format(R"(<path d="M{0:.1f} {1:.1f}h4m-2 0V{2:.1f}m-2 0h4" stroke="#222" fill="none"/>)"
                            "\n",
                            left + width * 0.46 - 2, y(point.high()), y(point.low()));
        }
        return svg;
    }

    std::string line(size_t series) const {
        const std::vector<Spread>& points = chart_.series[series].points;
        std::string means;
        std::string band;
        std::string marks;
        for (size_t i = 0; i < points.size(); ++i) {
            means += fmt::format("{:.1f},{:.1f} ", x(i), y(points[i].mean()));
            band = fmt::format("{0:.1f},{1:.1f} {2}{0:.1f},{3:.1f} ", x(i), y(points[i].high()), band,
                               y(points[i].low()));
            if (points.size() <= kMaxLabels)
                marks += box(x(i) - 3, y(points[i].mean()) - 3, 6, 6, colour(series));
        }
        return fmt::format(
                   R"(<polygon points="{0}" fill="{2}" opacity="0.18"/><polyline points="{1}" fill="none" stroke="{2}" stroke-width="2"/>)"
                   "\n",
                   band, means, colour(series)) +
               marks;
    }

    const Chart& chart_;
    double label_width_;
    double top_ = 1e-6;
    double step_ = 1;
};

}  // namespace

double Spread::mean() const {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double Spread::low() const {
    return *std::min_element(values.begin(), values.end());
}

double Spread::high() const {
    return *std::max_element(values.begin(), values.end());
}

std::string svg_of(const Chart& chart) {
    return framed(chart.title, chart.x_axis, chart.y_axis, Plot(chart).draw());
}

std::string svg_of_access(const std::string& title, const std::vector<std::string>& attributes,
                          const std::vector<std::vector<bool>>& used) {
    const double left = kLeft + 16;
    const double height = (kBottom - 40) / static_cast<double>(attributes.size());
    const double width = (kRight - left) / static_cast<double>(used.size());
    std::string svg;
    for (size_t a = 0; a < attributes.size(); ++a) {
        const double top = 40 + height * static_cast<double>(a);
        svg += text(left - 6, top + height / 2 + 2, attributes[a], R"(text-anchor="end")") +
               box(left, top, kRight - left, height - 4, "#eee");
        for (size_t q = 0; q < used.size(); ++q)
            svg += used[q][a] ? box(left + width * static_cast<double>(q), top, width * 1.05, height - 4,
                                    kColours[0])
                              : "";
    }
    for (size_t part = 0; part <= 4; ++part)
        svg += text(left + (kRight - left) * static_cast<double>(part) / 4, kBottom + 14,
                    std::to_string(used.size() * part / 4));
    return framed(title, "query", "attribute", svg);
}

}  // namespace formsql
