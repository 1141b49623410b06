#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace formsql {

/// What a robots.txt (RFC 9309) lets formsql ask for.
class Robots {
public:
    explicit Robots(std::string_view text = {});

    /// `path` includes the query.
    bool allow(std::string_view path) const;

private:
    struct Line {
        std::string pattern;
        bool allows;
    };

    std::vector<Line> lines_;
};

}  // namespace formsql
