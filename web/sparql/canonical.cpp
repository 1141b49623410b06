#include "web/sparql/canonical.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/units.hpp"

namespace formsql::sparql {
namespace {

// Beyond these limits, a query with reordered triples may miss the cache.
constexpr int kMaxOrdersTried = 120;
constexpr size_t kMaxForms = 6;

/// Numbers the nodes of `triples`, taken in `order`. All uses of an IRI as a subject or an object share one
/// node, as the uses of a variable in its place would.
Canonical numbered(const std::vector<Triple>& triples, const std::vector<size_t>& order) {
    Canonical form;
    std::vector<bool> is_shared;
    for (const size_t index : order) {
        std::array<size_t, 3>& numbers = form.shape.triples.emplace_back();
        for (const Position position : {kSubject, kPredicate, kObject}) {
            const Term& term = triples[index][position];
            const bool shares =
                term.is(Term::Kind::Variable) || (term.is(Term::Kind::Iri) && position != kPredicate);
            size_t node = 0;
            while (node < form.nodes.size() && !(shares && is_shared[node] && form.nodes[node] == term))
                ++node;
            if (node == form.nodes.size()) {
                form.nodes.push_back(term);
                is_shared.push_back(shares);
            }
            numbers[position] = node;
        }
    }
    return form;
}

std::string_view rank_of(const Triple& triple) {
    return triple[kPredicate].is_constant() ? triple[kPredicate].text() : "";
}

/// Advances `order` to the next permutation within the runs of triples that share a predicate. Returns false
/// after the last one.
bool reorder(const std::vector<Triple>& triples, std::vector<size_t>& order) {
    for (auto run = order.begin(); run != order.end();) {
        const auto end = std::find_if(run, order.end(), [&](size_t index) {
            return rank_of(triples[index]) != rank_of(triples[*run]);
        });
        if (std::next_permutation(run, end)) return true;
        run = end;
    }
    return false;
}

}  // namespace

size_t Shape::nodes() const {
    size_t count = 0;
    for (const auto& triple : triples)
        count = std::max(count, *std::max_element(triple.begin(), triple.end()) + 1);
    return count;
}

std::string Shape::text() const {
    std::string out;
    for (const auto& [subject, predicate, object] : triples)
        out += fmt::format("{}?{} ?{} ?{}", out.empty() ? "" : " . ", subject, predicate, object);
    return out;
}

std::optional<Shape> Shape::parse(std::string_view text) {
    Shape shape;
    size_t count = 0;
    for (const std::string_view word : split(text, ' ')) {
        if (!word.starts_with('?')) continue;
        const int64_t node = parse_integer(word.substr(1)).value_or(-1);
        if (node < 0 || static_cast<size_t>(node) > count) return std::nullopt;
        if (count % 3 == 0) shape.triples.emplace_back();
        shape.triples.back().at(count % 3) = static_cast<size_t>(node);
        ++count;
    }
    return shape.text() == text ? std::optional(std::move(shape)) : std::nullopt;
}

std::vector<Canonical> canonical_forms(std::vector<Triple> triples, const Inverses& inverses) {
    for (Triple& triple : triples) {
        const auto inverse = inverses.find(triple[kPredicate]);
        if (inverse != inverses.end() && inverse->second < triple[kPredicate])
            triple = {triple[kObject], inverse->second, triple[kSubject]};
    }
    std::stable_sort(triples.begin(), triples.end(),
                     [](const Triple& a, const Triple& b) { return rank_of(a) < rank_of(b); });
    std::vector<size_t> order(triples.size());
    for (size_t i = 0; i < order.size(); ++i) order[i] = i;
    std::vector<Canonical> best{numbered(triples, order)};
    for (int tried = 1; tried < kMaxOrdersTried && reorder(triples, order); ++tried) {
        Canonical form = numbered(triples, order);
        if (form.shape < best.front().shape) best.clear();
        if (best.empty() || (form.shape == best.front().shape && best.size() < kMaxForms))
            best.push_back(std::move(form));
    }
    return best;
}

}  // namespace formsql::sparql
