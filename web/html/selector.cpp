#include "web/html/selector.hpp"

#include <algorithm>

namespace formsql {
namespace {

using css::Chain;
using css::Chains;
using css::Test;
using Kind = Test::Kind;

bool passes_attribute(const Test& test, std::string_view actual, std::string_view wanted) {
    switch (test.op) {
        case '=': return actual == wanted;
        case '~': return has_word(actual, wanted);
        case '|':
            return actual.starts_with(wanted) &&
                   (actual.size() == wanted.size() || actual[wanted.size()] == '-');
        case '^': return !wanted.empty() && actual.starts_with(wanted);
        case '$': return !wanted.empty() && actual.ends_with(wanted);
        case '*': return !wanted.empty() && actual.find(wanted) != std::string_view::npos;
        default: return true;
    }
}

bool passes_attribute(const Test& test, const Element& element) {
    const std::optional<std::string_view> actual = element.attribute(test.name);
    if (!actual) return false;
    // In HTML, the values of some attributes are case-insensitive.
    const bool folds = test.ignore_case || (test.name != "class" &&
                                            has_word("type rel method lang align scope target", test.name));
    return folds ? passes_attribute(test, folded(*actual), folded(test.value))
                 : passes_attribute(test, *actual, test.value);
}

bool passes_nth(const Test& test, const Element& element) {
    int64_t position = test.of_type ? element.position_of_type : element.position;
    if (test.from_end && element.parent != nullptr) {
        const Element* last = element.parent->last_child;
        while (test.of_type && last->tag != element.tag) last = last->previous;
        position = (test.of_type ? last->position_of_type : last->position) - position + 1;
    }
    const int64_t distance = position - test.first;
    return test.step == 0 ? distance == 0 : distance % test.step == 0 && distance / test.step >= 0;
}

bool begins_with_scope(const Chain& chain) {
    const std::vector<Test>& tests = chain.front().tests;
    return std::any_of(tests.begin(), tests.end(), [](const Test& test) { return test.kind == Kind::Scope; });
}

/// The elements that a chain may end at.
std::span<const Element> candidates(const Chain& chain, const Element& scope) {
    const size_t first = begins_with_scope(chain) ? 1 : 0;
    if (first == chain.size()) return {&scope, 1};
    const auto is_sideways = [](const css::Compound& compound) {
        return compound.combinator == '+' || compound.combinator == '~';
    };
    if (!is_sideways(chain[first]) || scope.next == nullptr) return scope.descendants();
    const Element* last = &scope;
    for (size_t i = first; i < chain.size() && is_sideways(chain[i]) && last->next != nullptr; ++i) {
        last = chain[i].combinator == '+' ? last->next : scope.parent->last_child;
    }
    return {scope.next, last + last->descendant_count + 1};
}

class Matcher {
public:
    /// With `anchored`, as in :has(), even the leftmost compound must lie below the scope.
    Matcher(const Element& scope, bool anchored) : scope_(scope), anchored_(anchored) {}

    bool matches(const Chain& chain, const Element& element) const {
        return match(chain, chain.size() - 1, element) == Result::Yes;
    }

private:
    /// The outcome of a match. A failure says which other elements need not be tried, which keeps matching
    /// polynomial.
    enum class Result { Yes, NotThis, NotAnySibling, NotAnyAncestor };

    bool matches_any(const Chains& chains, const Element& element) const {
        const Matcher free(scope_, false);
        return std::any_of(chains.begin(), chains.end(),
                           [&](const Chain& chain) { return free.matches(chain, element); });
    }

    static bool has(const Chains& chains, const Element& element) {
        const Matcher inner(element, true);
        return std::any_of(chains.begin(), chains.end(), [&](const Chain& chain) {
            const std::span<const Element> all = candidates(chain, element);
            return std::any_of(all.begin(), all.end(),
                               [&](const Element& other) { return inner.matches(chain, other); });
        });
    }

    bool passes(const Test& test, const Element& element) const {
        switch (test.kind) {
            case Kind::Tag: return element.tag == test.name;
            case Kind::Attribute: return passes_attribute(test, element);
            case Kind::Nth: return passes_nth(test, element);
            case Kind::Not: return !matches_any(test.inner, element);
            case Kind::Is: return matches_any(test.inner, element);
            case Kind::Has: return has(test.inner, element);
            case Kind::Contains: return element.text().find(test.value) != std::string::npos;
            case Kind::Scope: return &element == &scope_;
            case Kind::Root: return element.tag == "html";
            case Kind::Empty: return element.descendant_count == 0 && element.raw_text.empty();
            case Kind::Checked: return element.has("checked") || element.has("selected");
        }
        return false;
    }

    /// Matches what stands left of the compound at `index`: the one before it, or the scope.
    Result match_left(const Chain& chain, size_t index, const Element& element) const {
        if (index > 0) return element.tag.empty() ? Result::NotAnyAncestor : match(chain, index - 1, element);
        return &element == &scope_ ? Result::Yes : Result::NotThis;
    }

    Result match(const Chain& chain, size_t index, const Element& element) const {
        const auto& [combinator, tests] = chain[index];
        if (!std::all_of(tests.begin(), tests.end(), [&](const Test& test) { return passes(test, element); }))
            return Result::NotThis;
        if (index == 0 && combinator == ' ' && (!anchored_ || begins_with_scope(chain))) return Result::Yes;
        const bool upwards = combinator == ' ' || combinator == '>';
        const auto step = [upwards](const Element& from) { return upwards ? from.parent : from.previous; };
        for (const Element* other = step(element); other != nullptr; other = step(*other)) {
            const Result result = match_left(chain, index, *other);
            if (result == Result::Yes || result == Result::NotAnyAncestor || combinator == '+') return result;
            if (combinator == '>' || (combinator == '~' && result == Result::NotAnySibling))
                return Result::NotAnySibling;
        }
        return upwards ? Result::NotAnyAncestor : Result::NotAnySibling;
    }

    const Element& scope_;
    bool anchored_;
};

}  // namespace

Selector::Selector(std::string_view text) : chains_(css::parse(text)) {}

std::vector<const Element*> Selector::all(const Element& scope) const {
    const Matcher matcher(scope, false);
    std::vector<const Element*> found;
    for (const Chain& chain : chains_) {
        for (const Element& element : candidates(chain, scope)) {
            if (matcher.matches(chain, element)) found.push_back(&element);
        }
    }
    if (chains_.size() > 1) std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

const Element* Selector::first(const Element& scope) const {
    const Matcher matcher(scope, false);
    const Element* first = nullptr;
    for (const Chain& chain : chains_) {
        for (const Element& element : candidates(chain, scope)) {
            if (first != nullptr && first < &element) break;
            if (matcher.matches(chain, element)) first = &element;
        }
    }
    return first;
}

}  // namespace formsql
