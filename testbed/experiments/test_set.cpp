#include "testbed/experiments/test_set.hpp"

#include "base/hash.hpp"
#include "cache/knowledge/induction.hpp"
#include "cache/store/codec.hpp"
#include "capabilities/forms/sql_text.hpp"
#include "testbed/generator/generator.hpp"

namespace formsql {
namespace {

const StatementOptions kNarrow{.query = {.widen = false, .max_requests = kUnlimited}};

// These rules are true where they apply, so none is left out as a coincidence.
constexpr InductionOptions kEveryRule{.min_support = 2, .max_rules = kUnlimited, .max_chance = 1};

Region binding_of(const Region& native, const Schema& schema) {
    Region binding;
    for (const auto& [column, constraint] : native.sides()) {
        if (schema[column].must_be_bound() || (!schema[column].shown && !constraint->values().has_null()))
            binding = binding.with(column, *constraint);
    }
    return binding;
}

}  // namespace

uint64_t hash_of_answer(const std::vector<Row>& rows) {
    uint64_t sum = 0;
    for (const Row& row : rows) sum += stable_hash(encode_row(row));
    return sum;
}

TestSet make_test_set(const TestSources& subject, std::string name, uint64_t seed,
                      const std::vector<std::string>& statements, const ProgressCallback& tick) {
    Mediator mediator(subject.settings());
    Session session(mediator);
    TestSet set{std::move(name), seed};
    std::map<std::string_view, size_t> seen;
    for (const std::string& text : statements) {
        tick();
        const auto [first, is_new] = seen.try_emplace(text, set.queries.size());
        if (!is_new) {
            set.queries.push_back(TestSet::Query(set.queries[first->second]));
            continue;
        }
        const sql::Statement statement = sql::only_statement(text);
        RowCollector answer;
        std::vector<RowOrigin> origins;
        try {
            session.run(statement, {.query = kNarrow.query, .origins = &origins}, answer);
        } catch (const Error& error) {
            throw error.prefixed(fmt::format("statement {} of {}", set.queries.size() + 1, set.name));
        }
        TestSet::Query& query =
            set.queries.emplace_back(TestSet::Query{text, hash_of_answer(answer.rows), {}});
        for (RowOrigin& origin : origins) {
            if (!origin.native.empty())
                query.natives.emplace_back(std::move(origin.source), std::move(origin.native));
        }
    }
    return set;
}

std::map<std::string, std::vector<Rule>> acquire_knowledge(const TestSources& subject, const TestSet& set) {
    Mediator mediator(subject.settings());
    Session session(mediator);
    std::set<std::string> asked;
    std::map<std::string, std::multimap<int64_t, Rule, std::greater<>>> by_support;
    for (const TestSet::Query& query : set.queries) {
        for (const auto& [source, native] : query.natives) {
            const Schema& schema = mediator.catalog().wrapper(source).schema();
            const Region binding = binding_of(native, schema);
            const auto [text, is_new] = asked.insert(statement_for(binding, schema));
            if (!is_new) continue;
            RowCollector answer;
            session.run(sql::only_statement(*text), {.query = {.widen = false}}, answer);
            std::vector<const Row*> rows;
            for (const Row& row : answer.rows) rows.push_back(&row);
            for (const InducedRule& rule : induce_rules(schema, rows, kEveryRule)) {
                const Region fragment = rule.fragment.intersect(binding);
                by_support[source].emplace(
                    rule.support,
                    Rule::inclusion(to_sql(fragment, schema) + " within " + to_sql(rule.within, schema),
                                    Dnf(fragment), Dnf(rule.within), false));
            }
        }
    }
    std::map<std::string, std::vector<Rule>> rules;
    for (auto& [source, source_rules] : by_support) {
        for (auto& [support, rule] : source_rules) rules[source].push_back(std::move(rule));
    }
    return rules;
}

}  // namespace formsql
