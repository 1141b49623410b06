#include "web/formats/json_repair.hpp"

#include <algorithm>
#include <charconv>

#include "base/text/regex.hpp"
#include "base/text/strings.hpp"
#include "base/text/units.hpp"

namespace formsql {
namespace {

constexpr size_t kEscapeSize = 6;

enum class Surrogate : uint8_t { None, High, Low };

/// Which half of a surrogate pair the escape at the start of `text` is.
Surrogate surrogate_at(std::string_view text) {
    if (text.size() < kEscapeSize || !text.starts_with("\\u")) return Surrogate::None;
    unsigned code = 0;
    std::from_chars(text.data() + 2, text.data() + kEscapeSize, code, 16);
    if (code < 0xD800 || code > 0xDFFF) return Surrogate::None;
    return code < 0xDC00 ? Surrogate::High : Surrogate::Low;
}

bool is_large_number(std::string_view token) {
    static const Regex number(R"(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)");
    const bool is_whole = token.find_first_of(".eE") == std::string_view::npos;
    const bool fits = is_whole ? parse_integer(token).has_value() : parse_real(token).has_value();
    return !fits && number.matches_whole(token);
}

class JsonRepairer {
public:
    explicit JsonRepairer(std::string_view json) : rest_(json) {}

    RepairedJson run() && {
        while (!rest_.empty()) {
            if (rest_.front() == '"') {
                copy_string();
            } else if (rest_.front() == '-' || is_digit(rest_.front())) {
                copy_number();
            } else {
                copy(1);
            }
        }
        return std::move(repaired_);
    }

private:
    std::string_view take(size_t size) {
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void copy(size_t size) { repaired_.text += take(size); }

    void copy_string() {
        ++strings_;
        copy(1);
        for (copy(rest_.find_first_of("\"\\")); rest_.starts_with('\\'); copy(rest_.find_first_of("\"\\")))
            copy_escape();
        copy(1);
    }

    void copy_escape() {
        const Surrogate half = surrogate_at(rest_);
        if (half == Surrogate::None) return copy(2);
        if (half == Surrogate::High && surrogate_at(rest_.substr(kEscapeSize)) == Surrogate::Low)
            return copy(2 * kEscapeSize);
        take(kEscapeSize);
        repaired_.text += "\uFFFD";
        repaired_.had_lone_surrogate = true;
    }

    void copy_number() {
        const std::string_view token = take(rest_.find_first_not_of("+-.0123456789eE"));
        // Quotes would make a number that stands in the place of a name valid.
        if (!is_large_number(token) ||
            rest_.substr(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size())).starts_with(':')) {
            repaired_.text += token;
            return;
        }
        repaired_.numbers.push_back(strings_++);
        repaired_.text.append("\"#").append(token) += '"';
    }

    std::string_view rest_;
    RepairedJson repaired_;
    size_t strings_ = 0;
};

}  // namespace

RepairedJson repair_json(std::string_view json) {
    return JsonRepairer(json).run();
}

}  // namespace formsql
