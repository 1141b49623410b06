#include "base/text/suggestion.hpp"

#include <algorithm>
#include <numeric>

#include "base/text/strings.hpp"

namespace formsql {
namespace {

/// The edit distance between two names. Swapping two adjacent characters counts as one edit.
size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<size_t> before(b.size() + 1);
    std::vector<size_t> last(b.size() + 1);
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (size_t i = 1; i <= a.size(); ++i) {
        before.swap(last);
        last.swap(row);
        row[0] = i;
        for (size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], before[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
    if (known.empty()) return {};
    const std::string wanted = folded(name.substr(0, 200));
    const auto distance = [&](const std::string& other) { return edit_distance(wanted, folded(other)); };
    const std::string& best = *std::min_element(
        known.begin(), known.end(), [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
    if (distance(best) <= std::max(wanted.size(), best.size()) / 2) return "; did you mean '" + best + "'?";
    return "; known: " + abridged(join(known, ", "), 300);
}

}  // namespace formsql
