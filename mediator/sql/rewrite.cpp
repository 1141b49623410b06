#include "mediator/sql/rewrite.hpp"

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text/units.hpp"

namespace formsql::sql {
namespace {

// The middle operand of a chain is written twice, so nested chains double the text at each level.
constexpr size_t kMaxGrowth = 1'000'000;

bool is_chain(const Node& node) {
    return node.kind == Kind::Order && node.first->next->next->next != nullptr;
}

class ChainWriter {
public:
    explicit ChainWriter(const Node& root) : max_bytes_(2 * root.text().size() + kMaxGrowth) {
        std::map<std::string_view, int64_t> named;
        int64_t highest = 0;
        for (const Token& token : root.tokens) {
            if (token.kind != Token::Kind::Parameter) continue;
            if (token.text == "?") {
                numbers_[&token] = ++highest;
            } else if (token.text.front() == '?') {
                highest = std::max(
                    highest, std::min<int64_t>(parse_integer(token.text.substr(1)).value_or(0), INT32_MAX));
            } else if (named.try_emplace(token.text).second) {
                ++highest;
            }
        }
    }

    std::string write(const Node& node) const {
        // Two copies of "?" would be two parameters, so each "?" is given its number.
        if (const auto number = numbers_.find(node.tokens.data());
            number != numbers_.end() && node.kind == Kind::Literal)
            return fmt::format("?{}", number->second);
        std::vector<Edit> parts;
        for (const Node* child = node.first; child != nullptr; child = child->next)
            parts.push_back({child->text(), write(*child)});
        std::string text = is_chain(node) ? with_and(parts) : edited(node.text(), std::move(parts));
        if (text.size() > max_bytes_) throw usage_error("chains of comparisons nest too deep");
        return text;
    }

private:
    static std::string with_and(const std::vector<Edit>& parts) {
        std::vector<std::string> links;
        for (size_t i = 0; i + 2 < parts.size(); i += 2)
            links.push_back(parts[i].new_text + " " + parts[i + 1].new_text + " " + parts[i + 2].new_text);
        return "(" + join(links, " AND ") + ")";
    }

    size_t max_bytes_;
    std::map<const Token*, int64_t> numbers_;
};

}  // namespace

std::string edited(std::string_view text, std::vector<Edit> edits) {
    std::stable_sort(edits.begin(), edits.end(),
                     [](const Edit& a, const Edit& b) { return a.old_text.data() < b.old_text.data(); });
    std::string result;
    const char* done = text.data();
    for (const Edit& edit : edits) {
        result.append(done, edit.old_text.data()).append(edit.new_text);
        done = edit.old_text.data() + edit.old_text.size();
    }
    return result.append(done, text.data() + text.size());
}

std::vector<Edit> wrapping(const std::vector<std::pair<const Node*, Wrapping>>& conditions) {
    std::vector<Edit> edits;
    for (const auto& [node, around] : conditions)
        edits.push_back({node->text().substr(0, 0), std::string(around.before)});
    for (auto at = conditions.rbegin(); at != conditions.rend(); ++at) {
        const std::string_view text = at->first->text();
        edits.push_back({text.substr(text.size()), std::string(at->second.after)});
    }
    return edits;
}

std::optional<std::string> without_chains(const Node& root) {
    return root.any(is_chain) ? std::optional(ChainWriter(root).write(root)) : std::nullopt;
}

const Token* possible_chain(const Tokens& tokens) {
    // For the top level and each open bracket or CASE: whether a comparison has begun there.
    std::vector<bool> comparing{false};
    for (const Token& token : tokens) {
        if (token.is("(") || token.is("case")) {
            comparing.push_back(false);
        } else if (token.is(")") || token.is("end")) {
            if (comparing.size() > 1) comparing.pop_back();
        } else if (token.is("<") || token.is("<=") || token.is(">") || token.is(">=")) {
            if (comparing.back()) return &token;
            comparing.back() = true;
        } else if (token.is(",") || token.is("=") ||
                   (token.kind == Token::Kind::Reserved && !token.is("null") && !token.is("collate"))) {
            comparing.back() = false;
        }
    }
    return nullptr;
}

std::vector<Edit> inlining_ctes(const Node& root) {
    std::vector<Edit> edits;
    root.any([&](const Node& node) {
        // In "name AS (query)", the bracket comes just before the query's first token.
        const Token* bracket = node.kind == Kind::Cte ? node.first->tokens.data() - 1 : nullptr;
        if (bracket != nullptr && bracket[-1].is("as"))
            edits.push_back({bracket->text, " NOT MATERIALIZED ("});
        return false;
    });
    return edits;
}

std::vector<Edit> keeping_false_conjunctions(const Node& root) {
    std::vector<std::pair<const Node*, Wrapping>> conditions;
    root.any([&](const Node& node) {
        for (const Node* part = node.kind == Kind::And ? node.first : nullptr; part != nullptr;
             part = part->next) {
            const Node& bare = part->bare();
            if (bare.kind == Kind::Literal || (bare.kind == Kind::In && bare.first->next->next == nullptr))
                conditions.emplace_back(part, kAsPlainValue);
        }
        return false;
    });
    return wrapping(conditions);
}

}  // namespace formsql::sql
