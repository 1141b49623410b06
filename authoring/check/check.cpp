#include "authoring/check/check.hpp"

#include "authoring/check/detail_verdicts.hpp"
#include "authoring/check/first_searches.hpp"
#include "authoring/check/paging_verdicts.hpp"
#include "authoring/check/probing.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "wrappers/search/search.hpp"

namespace formsql {
namespace {

using Kind = Verdict::Kind;

constexpr int kMaxPages = 4;
constexpr size_t kMaxFirstSearches = 5;

bool is_complete(const SearchResult& result) {
    return result.end == SearchResult::End::Complete;
}

bool has_row(const SearchResult& result, const Row& row) {
    return std::find(result.rows.begin(), result.rows.end(), row) != result.rows.end();
}

class Checker {
public:
    Checker(Wrapper& wrapper, RequestBudget& budget)
        : wrapper_(wrapper),
          schema_(wrapper.schema()),
          budget_(budget),
          paging_(wrapper.description.results) {}

    std::vector<Verdict> run(const std::vector<std::vector<Term>>& first_searches) && {
        attempt("pages are read as described", [&] { return find_rows(first_searches); });
        if (verdicts_.back().kind != Kind::Holds) return std::move(verdicts_);
        for (size_t column = 0; column < schema_.size(); ++column) check_column(column);
        for (size_t i = 0; i < wrapper_.detail_pages.size(); ++i) {
            for (Verdict& verdict : check_detail_pages(wrapper_, i, wide_.rows, budget_))
                verdicts_.push_back(std::move(verdict));
        }
        for (const Rule& rule : *wrapper_.rules.in_force([](const std::string&) {})) {
            report("rule: " + rule.text, "it is contradicted by",
                   [&](const Row& row) { return rule.contradicted_by(row); });
        }
        attempt("a search that finds nothing is seen as such", [&] { return check_empty(); });
        for (Verdict& verdict : paging_.verdicts()) {
            verdict.detail = wrapper_.description.secrets.hide(verdict.detail);
            verdicts_.push_back(std::move(verdict));
        }
        return std::move(verdicts_);
    }

private:
    using Outcome = std::pair<Kind, std::string>;

    void attempt(const std::string& claim, const std::function<Outcome()>& work) {
        try {
            const auto [kind, detail] = work();
            verdicts_.push_back({kind, claim, detail});
        } catch (const Error& error) {
            if (error.kind() != ErrorKind::Source) throw;
            verdicts_.push_back({Kind::Fails, claim, error.what()});
        }
    }

    void report(const std::string& claim, const std::string& problem,
                const std::function<bool(const Row&)>& breaks_it) {
        const auto row = std::find_if(wide_.rows.begin(), wide_.rows.end(), breaks_it);
        verdicts_.push_back(row == wide_.rows.end()
                                ? Verdict{Kind::Holds, claim}
                                : Verdict{Kind::Fails, claim, problem + " " + shown(*row)});
    }

    std::string shown(const Row& row) const { return "the row " + abridged(describe_row(row, schema_), 160); }

    /// Runs a search for at most kMaxPages pages. The search itself checks the paging, the totals and the
    /// keys.
    SearchResult search(const std::vector<Term>& terms) {
        SearchResult result;
        Search probe{
            .terms = terms,
            .enough = [pages = 0](const std::vector<Row>& /*rows*/) mutable { return ++pages == kMaxPages; },
            .stops_at_cap = false,
            .trusts_memory_since = started_,
            .trusts_exact = false};
        wrapper_.services.event_loop.run(budget_, [&] {
            run_search(wrapper_.site, std::make_shared<RequestGroup>(RequestGroup{budget_, schema_.name()}),
                       std::move(probe), [&](SearchResult found) { result = std::move(found); });
        });
        paging_.observe(result);
        return result;
    }

    /// Chooses the wide search with which all later ones are compared. A complete search is preferred, since
    /// only that can show that a row is missing.
    Outcome find_rows(const std::vector<std::vector<Term>>& first_searches) {
        for (size_t i = 0; i < std::min(first_searches.size(), kMaxFirstSearches) &&
                           !(is_complete(wide_) && wide_.rows.size() > 4);
             ++i) {
            SearchResult result = search(first_searches[i]);
            if (result.rows.size() <= (is_complete(result) ? 4 : wide_.rows.size()) &&
                result.rows.size() <= wide_.rows.size())
                continue;
            wide_ = std::move(result);
            wide_terms_ = first_searches[i];
        }
        if (wide_.rows.empty())
            return {Kind::Untried, "no search found a row; give values that do with --example COLUMN=VALUE"};
        return {Kind::Holds,
                counted(wide_.rows.size(), "row") + (schema_.key().empty() ? "" : ", each with its own key")};
    }

    std::vector<Value> values_of(size_t column) const {
        std::vector<Value> values;
        for (const Row& row : wide_.rows) values.push_back(row[column]);
        return ValueSet::of(schema_[column].type, std::move(values)).values();
    }

    void check_column(size_t index) {
        const Column& column = schema_[index];
        if (!column.is_listed()) return;
        if (values_of(index).empty())
            verdicts_.push_back({wide_.rows.size() >= 20 ? Kind::Fails : Kind::Untried,
                                 column.name + " is found on the page", "it is NULL in every row"});
        if (column.domain)
            report(column.name + " stays in its domain", "not in", [&](const Row& row) {
                return !row[index].is_null() && !column.domain->contains(row[index]);
            });
        for (const auto& [op, field] : column.ops) {
            const std::string claim =
                fmt::format("{} {} by the field '{}'", column.name, operator_name(op), field.name);
            const auto sent =
                std::find_if(wide_terms_.begin(), wide_terms_.end(), [&, tested_op = op](const Term& term) {
                    return term.column == index && term.op == tested_op;
                });
            if (sent == wide_terms_.end()) {
                attempt(claim, [&, tested_op = op] { return check_operator(index, tested_op); });
            } else {
                attempt(claim, [&] { return judge({*sent}, wide_, true); });
            }
        }
    }

    /// Terms that test an operator. They exclude some known rows and keep a few, one of them on the boundary.
    std::vector<Term> terms_to_try(size_t index, Operator op) const {
        std::vector<Value> values = values_of(index);
        const Column& column = schema_[index];
        if (values.size() < 2) return {};
        const size_t near_end = std::min<size_t>(values.size() / 2, 3);
        Value value = values[values.size() / 2];
        // A checkbox can ask for only one of its values.
        if (is_enumerable(column.type) && column.accepts && !column.accepts(op, value))
            value = values.front();
        if (op == Operator::Greater || op == Operator::GreaterEqual)
            value = values[values.size() - near_end - (op == Operator::Greater ? 1 : 0)];
        if (op == Operator::Less || op == Operator::LessEqual)
            value = values[near_end - (op == Operator::Less ? 0 : 1)];
        if (op == Operator::Contains || op == Operator::Prefix) {
            const std::string part =
                op == Operator::Contains ? inner_part(value.text()) : first_part(value.text());
            if (!part.empty()) value = part;
        }
        if (column.ignore_case && value.is_text() &&
            !wrapper_.description.columns[index].spelling.codes.contains(value))
            value = with_case_swapped(value.text());
        std::vector<Term> terms{{index, op, value}};
        if (op == Operator::In && values.size() > 2) terms.push_back({index, op, values.front()});
        std::erase_if(terms,
                      [&](const Term& term) { return column.accepts && !column.accepts(op, term.value); });
        return terms;
    }

    /// A term for the inside of one word. It exposes a site that searches by whole words, which would pass a
    /// test with most other substrings.
    std::vector<Term> inside_word_to_try(size_t index) const {
        const Column& column = schema_[index];
        for (const Value& value : values_of(index)) {
            const std::string part = inside_a_word(value.text());
            if (!part.empty() && (!column.accepts || column.accepts(Operator::Contains, Value(part))))
                return {{index, Operator::Contains, Value(part)}};
        }
        return {};
    }

    Outcome check_operator(size_t index, Operator op) {
        Outcome first = try_terms(terms_to_try(index, op));
        if (op != Operator::Contains || first.first != Kind::Holds) return first;
        const Outcome second = try_terms(inside_word_to_try(index));
        return second.first == Kind::Fails ? second : first;
    }

    Outcome try_terms(const std::vector<Term>& tried) {
        if (tried.empty()) return {Kind::Untried, "the rows seen have too few values to try it with"};
        std::vector<Term> terms = wide_terms_;
        const auto field = [&](const Term& term) { return schema_[term.column].ops.at(term.op); };
        if (std::any_of(terms.begin(), terms.end(),
                        [&](const Term& term) { return !field(term).fits_with(field(tried.front())); }))
            return {Kind::Untried, "its field is in use"};
        terms.insert(terms.end(), tried.begin(), tried.end());
        return judge(tried, search(terms), false);
    }

    /// The values that the site may rightly return for a term, if its bound is rounded.
    std::optional<ValueSet> rounded_reach(const Term& term) const {
        const Column& column = schema_[term.column];
        if (!column.reach || term.op == Operator::Equal || term.op == Operator::In) return std::nullopt;
        return column.reach(term.op, term.value).possible;
    }

    Outcome judge(const std::vector<Term>& tried, const SearchResult& narrow, bool is_wide_term) const {
        const size_t index = tried.front().column;
        const auto obeys = [&](const Row& row) {
            return std::any_of(tried.begin(), tried.end(), [&](const Term& term) {
                return satisfies(row[index], term.op, term.value, schema_[index].ignore_case);
            });
        };
        const std::string asked = "asked with " + tried.front().value.to_sql() + ", the site ";
        for (const Row& row : wide_.rows) {
            if (obeys(row) && is_complete(narrow) && !has_row(narrow, row))
                return {Kind::Fails, asked + "leaves out " + shown(row)};
        }
        for (const Row& row : narrow.rows) {
            if (is_complete(wide_) && !has_row(wide_, row))
                return {Kind::Fails, asked + "gives " + shown(row) + ", which the wider search lacks"};
        }
        const std::optional<ValueSet> reached = rounded_reach(tried.front());
        const auto is_expected = [&](const Row& row) {
            return reached ? reached->contains(row[index]) : obeys(row);
        };
        if (reached && !is_wide_term && std::all_of(wide_.rows.begin(), wide_.rows.end(), is_expected))
            return {Kind::Untried, "the rows seen are too close in time for the field to tell them apart"};
        const auto extra = std::count_if(narrow.rows.begin(), narrow.rows.end(), std::not_fn(is_expected));
        const bool drops_none = std::all_of(wide_.rows.begin(), wide_.rows.end(),
                                            [&](const Row& row) { return has_row(narrow, row); });
        if (extra > 0 && (is_wide_term ? 2 * extra > std::ssize(narrow.rows) : drops_none))
            return {Kind::Fails, asked + "ignores it; check the field's name"};
        return {Kind::Holds, extra > 0 ? fmt::format("the site adds {}, which are filtered out",
                                                     counted(static_cast<size_t>(extra), "row"))
                                       : ""};
    }

    Outcome check_empty() {
        for (size_t index = 0; index < schema_.size(); ++index) {
            const Column& column = schema_[index];
            for (const auto& [op, field] : column.ops) {
                const bool is_lower_bound = op == Operator::Greater || op == Operator::GreaterEqual;
                const bool can_miss =
                    is_numeric(column.type) ? is_lower_bound : is_free_text(column.type) && !column.domain;
                const Value value =
                    is_numeric(column.type) ? Value(999'999'999) : Value(std::string(kNonsense));
                if (!can_miss || (column.accepts && !column.accepts(op, value))) continue;
                std::vector<Term> terms = wide_terms_;
                std::erase_if(terms, [&](const Term& term) { return term.column == index; });
                terms.push_back({index, op, value});
                if (search(terms).rows.empty()) return {Kind::Holds, ""};
            }
        }
        return {Kind::Untried, "no such search could be made"};
    }

    Wrapper& wrapper_;
    const Schema& schema_;
    RequestBudget& budget_;
    PagingVerdicts paging_;
    Time started_ = wrapper_.services.clock();
    std::vector<Term> wide_terms_;
    SearchResult wide_;
    std::vector<Verdict> verdicts_;
};

}  // namespace

std::vector<Verdict> check_description(Wrapper& wrapper, const std::map<std::string, std::string>& examples,
                                       RequestBudget& budget) {
    return Checker(wrapper, budget).run(first_searches(wrapper, examples));
}

}  // namespace formsql
