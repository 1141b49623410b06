// Robots, the rules of a robots.txt file (RFC 9309) that apply to formsql.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

class Robots {
public:
    explicit Robots(std::string_view text = {});

    /// Whether formsql may request `path`, which includes the query string.
    bool allow(std::string_view path) const;

private:
    struct Line {
        std::string pattern;
        bool allows;
    };

    std::vector<Line> lines_;
};

}  // namespace formsql
