#include "mediator/analysis/hazards.hpp"

#include <algorithm>

namespace formsql {
namespace {

using sql::Kind;
using sql::Node;
using sql::Token;

bool is_comparison(const Node& node) {
    return node.first != nullptr && node.first->next != nullptr && node.first->next->kind == Kind::Operator;
}

/// Whether an expression is the whole of a WHERE, an ON, a HAVING or a FILTER, or is tested by a CASE.
bool is_clause_body(const Node& expression) {
    const Token& before = *(expression.tokens.data() - 1);
    return before.is("where") || before.is("on") || before.is("having") || before.is("case") ||
           before.is("when");
}

bool keeps_left_side(const Node& item) {
    return item.kind == Kind::Item && item.first->kind == Kind::Join &&
           (item.first->has("left") || item.first->has("full"));
}

/// The text that a LIKE or a GLOB tests, if `node` is one, as an operator or as a call.
const Node* pattern_subject(const Node& node) {
    if (node.kind == Kind::Match) return node.first;
    const std::string name = node.kind == Kind::Call ? folded(node.tokens.front().name()) : "";
    return (name == "like" || name == "glob") && node.first != nullptr ? node.first->next : nullptr;
}

/// The query of an operand that is a subquery, or null.
const Node* subquery_in(const Node& operand) {
    const Node& node = operand.bare();
    if (node.kind == Kind::Query) return &node;
    return node.kind == Kind::Other ? node.child(Kind::Query) : nullptr;
}

Lineage text_columns(Lineage lineage) {
    std::erase_if(lineage.origins,
                  [](const ColumnOrigin& origin) { return is_numeric(origin.column().type); });
    return lineage;
}

class HazardFinder {
public:
    HazardFinder(const Node& root, const Lineages& lineages)
        : lineages_(lineages), has_outer_join_(root.any(keeps_left_side)) {
        add_hidden(nullptr, lineages.joined);
        visit_children(root, nullptr);
    }

    std::vector<HazardSite> take() && { return std::move(sites_); }

private:
    /// `place` is the Item of an outer join in whose ON the node stands, or the Result that holds it. A
    /// result can end up in an ON through its name.
    void visit_children(const Node& node, const Node* place) {
        if (node.kind == Kind::Query) place = nullptr;
        if (node.kind == Kind::Result && has_outer_join_) place = &node;
        if (node.kind == Kind::Where || node.kind == Kind::On) check_details(*node.first);
        const int outer_alternatives = alternatives_;
        alternatives_ =
            node.kind == Kind::Query ? 0 : alternatives_ + static_cast<int>(node.kind == Kind::Or);
        for (const Node* child = node.first; child != nullptr; child = child->next) {
            if (node.kind == Kind::Or) check_alternative(child->bare());
            if (node.kind != Kind::Query && (is_comparison(*child) || is_clause_body(*child)))
                add_hidden(child, lineages_.of(*child));
            if (is_comparison(*child)) check_comparison(*child);
            if (place != nullptr) check_pattern(*child, *place);
            visit_children(*child, child->kind == Kind::On && keeps_left_side(node) ? &node : place);
        }
        alternatives_ = outer_alternatives;
    }

    void add(Hazard hazard, const Node& condition, const Lineage& lineage,
             std::optional<sql::Wrapping> remedy = {}) {
        if (!lineage.origins.empty()) sites_.push_back({hazard, &condition, lineage.origins, remedy});
    }

    void add_hidden(const Node* condition, const Lineage& lineage) {
        std::vector<ColumnOrigin> hidden = lineage.origins;
        std::erase_if(hidden,
                      [](const ColumnOrigin& origin) { return !is_null_unless_asked(origin.column()); });
        if (!hidden.empty()) sites_.push_back({Hazard::HiddenTested, condition, std::move(hidden)});
    }

    /// A term may be hidden from the planner only if it could not have given a value to any scan.
    void check_details(const Node& condition) {
        const Node& term = condition.bare();
        if (term.kind == Kind::And) {
            for (const Node* part = term.first; part != nullptr; part = part->next) check_details(*part);
            return;
        }
        const Lineage& lineage = lineages_.of(term);
        Lineage details = lineage;
        std::erase_if(details.origins, [](const ColumnOrigin& origin) { return !origin.column().is_detail; });
        add(Hazard::DetailTested, term, details);
        const auto may_be_sent = [](const ColumnOrigin& origin) { return !origin.column().ops.empty(); };
        const auto is_query = [](const Node& node) { return node.kind == Kind::Query; };
        if (std::none_of(lineage.origins.begin(), lineage.origins.end(), may_be_sent) &&
            !term.any(is_query) && item_count(term) == 1)
            add(Hazard::DetailTested, term, details, sql::kAsLastCondition);
    }

    size_t item_count(const Node& expression) const {
        std::set<const Node*> items;
        expression.any([&](const Node& node) {
            if (const auto item = lineages_.items.find(&node); item != lineages_.items.end())
                items.insert(item->second);
            return false;
        });
        return items.size();
    }

    /// Checks one operand of an OR. SQLite reads `a IN (1)` and `likely(a = 1)` as equalities too.
    void check_alternative(const Node& node) {
        if (node.kind != Kind::Equality && node.kind != Kind::In && node.kind != Kind::Call) return;
        const Lineage& lineage = lineages_.of(node);
        // If no collation is explicit, a column on the left decides.
        const bool left_decides = lineage.collation == Collation::OfColumn && node.kind != Kind::Call &&
                                  node.first->bare().kind == Kind::Column;
        if ((left_decides ? lineages_.of(*node.first) : lineage).collation != Collation::Binary)
            add(Hazard::CollatedList, node, lineage, sql::kAsConjunction);
    }

    void check_pattern(const Node& node, const Node& place) {
        const Node* subject = pattern_subject(node);
        if (subject == nullptr) return;
        const auto item = lineages_.items.find(&subject->bare());
        if (item == lineages_.items.end() || item->second != &place)
            add(Hazard::PatternInOn, node, lineages_.of(*subject), sql::kAsPlainValue);
    }

    void check_comparison(const Node& node) {
        for (const Node* operand = node.first; operand != nullptr; operand = operand->next) {
            if (node.kind != Kind::In && lineages_.of(*operand).affinity != Affinity::NoneOrText)
                add(Hazard::CastNumber, node, text_columns(lineages_.of(node)));
            const auto query = lineages_.results.find(subquery_in(*operand));
            if (query == lineages_.results.end()) continue;
            const Node& other = (operand == node.first ? *node.first->next->next : *node.first).bare();
            const std::vector<NamedLineage>& results = query->second;
            if (other.kind == Kind::Row) {
                check_row(node, other, results);
            } else if (operand->kind == Kind::Query && !results.empty() &&
                       results.front().lineage.collation == Collation::Explicit) {
                add(Hazard::CollatedList, node, lineages_.of(other), sql::kAsPlainValue);
            }
        }
    }

    void check_row(const Node& comparison, const Node& row, const std::vector<NamedLineage>& results) {
        const Collation winning =
            &comparison.first->bare() == &row ? Collation::Explicit : Collation::OfColumn;
        Lineage collated;
        const Node* part = row.first;
        for (auto result = results.begin(); part != nullptr && result != results.end();
             part = part->next, ++result) {
            const Lineage& theirs = result->lineage;
            if (theirs.collation >= winning) collated.add(lineages_.of(*part));
            if (comparison.kind == Kind::In && theirs.affinity != Affinity::NoneOrText)
                add(theirs.affinity == Affinity::Numeric ? Hazard::NumberInRow : Hazard::UntypedInRow,
                    comparison, text_columns(lineages_.of(*part)));
        }
        // SQLite splits an equality of rows into its columns for any table. Under an OR it does so only to
        // use an index, and the answer would depend on the plan.
        if (comparison.kind != Kind::Equality) {
            add(Hazard::CollatedRow, comparison, collated);
        } else if (alternatives_ > 0) {
            add(Hazard::CollatedRow, comparison, collated, sql::kAsPlainValue);
        }
    }

    const Lineages& lineages_;
    bool has_outer_join_;
    int alternatives_ = 0;  // The number of ORs above the node being visited, within its query.
    std::vector<HazardSite> sites_;
};

}  // namespace

bool has_no_hazard(const Node& query, const Analysis& analysis) {
    if (analysis.references.size() != 1 || query.has("collate") || query.has("cast")) return false;
    const Reference& only = analysis.references.front();
    const std::vector<Column>& columns = only.schema->columns();
    return std::none_of(
               columns.begin(), columns.end(),
               [](const Column& column) { return is_null_unless_asked(column) || column.is_detail; }) &&
           !query.any([&](const Node& node) {
               return (node.kind == Kind::Item && &node != only.item) ||
                      (node.kind == Kind::Query && &node != &query);
           });
}

std::vector<HazardSite> find_hazards(const Node& query, const Lineages& lineages) {
    return HazardFinder(query, lineages).take();
}

void Hazards::add(Hazard hazard, std::string_view table, std::string_view column) {
    entries_.emplace(hazard, folded(table), folded(column));
}

void Hazards::add_possible(const sql::Tokens& tokens) {
    const auto count = [&](std::string_view word) {
        return std::count_if(tokens.begin(), tokens.end(),
                             [&](const Token& token) { return token.is(word); });
    };
    const auto has_pair = [&](const auto& test) {
        return std::adjacent_find(tokens.begin(), tokens.end(), test) != tokens.end();
    };
    const bool has_collate = count("collate") > 0;
    const bool may_compare_rows = has_pair([](const Token& first, const Token& second) {
        return first.is(")") && (second.is("in") || second.is("between") || second.text.starts_with('<') ||
                                 second.text.starts_with('>'));
    });
    if (has_collate) add(Hazard::CollatedList, "", "");
    if (count("cast") > 0) add(Hazard::CastNumber, "", "");
    if (has_collate && may_compare_rows) add(Hazard::CollatedRow, "", "");
    if (has_pair([](const Token& first, const Token& second) { return first.is(")") && second.is("in"); }))
        add(count("cast") > 0 ? Hazard::NumberInRow : Hazard::UntypedInRow, "", "");
    if (count("left") + count("full") > 0) add(Hazard::PatternInOn, "", "");
    // NATURAL, and a "*" in a subquery, can test a column without naming it.
    const bool has_star = has_pair([](const Token& first, const Token& second) {
        return first.is("*") && (second.is("from") || second.is(","));
    });
    if (count("natural") > 0 || (has_star && count("select") > 1)) add(Hazard::HiddenTested, "", "");
    for (const Token& token : tokens) {
        if (token.kind == Token::Kind::Word || token.kind == Token::Kind::Quoted)
            add(Hazard::HiddenTested, "", token.name());
    }
}

bool Hazards::has(Hazard hazard, std::string_view table, std::string_view column) const {
    return !entries_.empty() &&
           (entries_.contains({hazard, folded(table), folded(column)}) ||
            entries_.contains({hazard, "", folded(column)}) || entries_.contains({hazard, "", ""}));
}

}  // namespace formsql
