#include "proxy/sub_patterns.hpp"

#include <algorithm>
#include <bit>

#include "base/hash.hpp"
#include "cache/store/codec.hpp"
#include "proxy/solutions.hpp"
#include "web/sparql/portable.hpp"

namespace formsql::sparql {
namespace {

constexpr size_t kMaxTriplesSplit = 8;
constexpr size_t kMaxBindingsSent = 200;
constexpr size_t kMaxPartsRemembered = 2000;
constexpr std::string_view kKeptMetadata = "parts";

unsigned all_of(const Pattern& pattern) {
    return (1U << pattern.triples.size()) - 1;
}

bool can_be_split(const Pattern& pattern) {
    return pattern.triples.size() > 1 && pattern.triples.size() <= kMaxTriplesSplit && pattern.opaque.empty();
}

uint64_t signature_of(const Pattern& pattern, unsigned subset) {
    uint64_t sum = 0;
    for (size_t i = 0; i < pattern.triples.size(); ++i) {
        const Term& predicate = pattern.triples[i][kPredicate];
        if ((subset >> i & 1U) != 0) sum += predicate.is_constant() ? stable_hash(predicate.code()) : 1;
    }
    return sum;
}

/// The triples in `subset`, with the conditions on their variables.
Pattern part_of(const Pattern& pattern, unsigned subset) {
    Pattern part;
    for (size_t i = 0; i < pattern.triples.size(); ++i) {
        if ((subset >> i & 1U) != 0) part.triples.push_back(pattern.triples[i]);
    }
    const Solutions heading{part.variables()};
    std::copy_if(pattern.conditions.begin(), pattern.conditions.end(), std::back_inserter(part.conditions),
                 [&](const Condition& condition) {
                     return heading.column(condition.variable) < heading.variables.size();
                 });
    return part;
}

bool is_connected(const Pattern& part) {
    std::vector<Triple> left = part.triples;
    std::set<Term> reached(left.front().begin(), left.front().end());
    const auto reach = [&](const Triple& triple) {
        const bool touches = std::any_of(triple.begin(), triple.end(), [&](const Term& term) {
            return !term.is_constant() && reached.contains(term);
        });
        if (touches) reached.insert(triple.begin(), triple.end());
        return touches;
    };
    while (std::erase_if(left, reach) > 0) {
    }
    return left.empty();
}

/// The non-empty proper subsets of a pattern's triples, the largest first.
std::vector<unsigned> proper_subsets(const Pattern& pattern) {
    std::vector<unsigned> subsets;
    for (unsigned subset = 1; subset < all_of(pattern); ++subset) subsets.push_back(subset);
    std::stable_sort(subsets.begin(), subsets.end(),
                     [](unsigned a, unsigned b) { return std::popcount(a) > std::popcount(b); });
    return subsets;
}

/// A text for the pattern's triples that does not depend on their order or on the names of variables.
std::string normal_text(const Pattern& pattern, const Inverses& inverses) {
    const Canonical form = canonical_forms(pattern.triples, inverses).front();
    std::string text = form.shape.text();
    for (const Term& node : form.nodes) text += node.is_constant() ? " " + node.to_sparql() : " ?";
    return text;
}

/// A VALUES block with the bindings that `known` has for the variables of `rest`; empty if there are too
/// many, or not all are IRIs.
std::string values_for(const Pattern& rest, const Solutions& known) {
    std::vector<Term> shared = rest.variables();
    std::erase_if(shared, [&](const Term& term) { return known.column(term) == known.variables.size(); });
    const std::vector<Solution> rows = projected(known, shared).rows;
    const std::set<Solution> bindings(rows.begin(), rows.end());
    if (shared.empty() || bindings.size() > kMaxBindingsSent) return "";
    std::string text = "VALUES (";
    for (const Term& variable : shared) text += variable.code() + " ";
    text += ") {";
    for (const Solution& binding : bindings) {
        text += " (";
        for (const Term& term : binding) {
            if (!term.is(Term::Kind::Iri) || !is_portable_iri(term.text())) return "";
            text += term.code() + " ";
        }
        text += ")";
    }
    return text + " }";
}

}  // namespace

SubPatterns::SubPatterns(ResultCache& results, SourceId metadata_id, Duration slow)
    : results_(results), metadata_id_(metadata_id), slow_(slow) {
    const std::optional<std::string> metadata = results.cache().metadata(metadata_id, kKeptMetadata);
    const Row values = metadata ? decode_row(*metadata) : Row();
    for (size_t i = 0; i + 1 < values.size(); i += 2)
        kept_[static_cast<uint64_t>(values[i].integer())] = values[i + 1] == 1;
}

void SubPatterns::save() {
    Row values;
    if (const MutexLock lock(mutex_); unsaved_) {
        unsaved_ = false;
        for (const auto& [signature, is_slow] : kept_)
            values.insert(values.end(), {static_cast<int64_t>(signature), is_slow ? 1 : 0});
    }
    if (!values.empty())
        results_.cache().set_metadata(metadata_id_, {{std::string(kKeptMetadata), encode_row(values)}});
}

void SubPatterns::record_cached(const Pattern& pattern, Duration cost) {
    if (!pattern.opaque.empty()) return;
    const MutexLock lock(mutex_);
    if (kept_.size() >= kMaxPartsRemembered) kept_.clear();
    const auto [entry, is_new] = kept_.try_emplace(signature_of(pattern, all_of(pattern)));
    const bool turns_slow = !entry->second && cost >= slow_;
    if (turns_slow) entry->second = true;
    if (is_new || turns_slow) unsaved_ = true;
    if (!tried_.empty()) tried_.erase(normal_text(pattern, results_.inverses()));
}

void SubPatterns::record_miss(const Pattern& pattern, Duration cost) {
    if (cost < slow_ || !can_be_split(pattern)) return;
    const std::string whole = normal_text(pattern, results_.inverses());
    const MutexLock lock(mutex_);
    if (sharers_.size() + due_.size() + tried_.size() >= kMaxPartsRemembered) {
        sharers_.clear();
        due_.clear();
        tried_.clear();
    }
    for (const unsigned subset : proper_subsets(pattern)) {
        const Pattern part = part_of(pattern, subset);
        if (part.triples.size() < 2 || !is_connected(part)) continue;
        const std::string text = normal_text(part, results_.inverses());
        sharers_[text].insert(whole);
        if (sharers_[text].size() < 2) continue;
        sharers_.erase(text);
        if (!tried_.contains(text)) due_.insert(text);
    }
}

/// Takes a part of `pattern` that is due to be fetched. The part has no conditions, so that it serves every
/// query that contains it.
std::optional<Pattern> SubPatterns::take_due_part(const Pattern& pattern) {
    const MutexLock lock(mutex_);
    for (const unsigned subset : due_.empty() ? std::vector<unsigned>() : proper_subsets(pattern)) {
        const Pattern part{part_of(pattern, subset).triples};
        if (auto due = due_.extract(normal_text(part, results_.inverses()))) {
            tried_.insert(std::move(due));
            return part;
        }
    }
    return std::nullopt;
}

/// The parts of `pattern` that may be cached. Returns none unless they cover the pattern, or one of them
/// saves the endpoint a slow join.
std::vector<SubPatterns::KnownPart> SubPatterns::known_parts(const Pattern& pattern) {
    const MutexLock lock(mutex_);
    std::vector<KnownPart> parts;
    Subset covered = 0;
    for (const Subset subset : proper_subsets(pattern)) {
        const auto kept = kept_.find(signature_of(pattern, subset));
        if (kept == kept_.end() || !is_connected(part_of(pattern, subset))) continue;
        parts.push_back({subset, kept->second && std::popcount(subset) > 1});
        covered |= parts.back().is_slow ? all_of(pattern) : subset;
    }
    return covered == all_of(pattern) ? parts : std::vector<KnownPart>();
}

std::optional<Solutions> SubPatterns::solve_from(const Pattern& pattern, const std::vector<KnownPart>& parts,
                                                 PartProvider& provider) const {
    std::optional<Solutions> known = Solutions{{}, {Solution()}};
    Subset left = all_of(pattern);
    bool spares_work = false;
    for (const auto& [subset, is_slow] : parts) {
        const std::optional<Solutions> found =
            (subset & ~left) == 0 ? provider.find_part(part_of(pattern, subset)) : std::nullopt;
        if (!found) continue;
        known = joined(*known, *found);
        if (!known) return std::nullopt;
        if (known->rows.empty()) return Solutions{pattern.variables()};
        left &= ~subset;
        spares_work = spares_work || is_slow;
    }
    if (left == 0) return known;
    const std::string values = spares_work ? values_for(part_of(pattern, left), *known) : "";
    const std::optional<Solutions> rest =
        values.empty() ? std::nullopt : provider.fetch_part(part_of(pattern, left), values);
    return rest ? joined(*known, *rest) : std::nullopt;
}

std::optional<Solutions> SubPatterns::solve(const Pattern& pattern, PartProvider& provider) {
    if (!can_be_split(pattern)) return std::nullopt;
    if (const std::optional<Pattern> due = take_due_part(pattern);
        due && (provider.find_part(*due) || provider.fetch_part(*due, "")))
        record_cached(*due, slow_);
    return solve_from(pattern, known_parts(pattern), provider);
}

}  // namespace formsql::sparql
