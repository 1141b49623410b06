#pragma once

#include "testbed/experiments/subject.hpp"

namespace formsql {

/// Is told of each statement run.
using Tick = std::function<void()>;

/// Statements, with all that replaying them needs to know beforehand.
struct TestSet {
    struct Query {
        std::string text;
        uint64_t answer;  ///< a hash of the rows that it gives with no cache, in any order

        /// The source, and the region, of each of its first few dozen native queries.
        std::vector<std::pair<std::string, Region>> natives;
    };

    std::string name;
    uint64_t seed = 0;
    std::vector<Query> queries = {};
};

uint64_t hash_of_answer(const std::vector<Row>& rows);

/// Runs each different statement once, with no cache.
TestSet make_test_set(const Subject& subject, std::string name, uint64_t seed,
                      const std::vector<std::string>& statements, const Tick& tick);

/// Rules that are true, by source, those that rest on the most rows first. It fetches all rows under each
/// mandatory binding of the set, and induces rules within each.
std::map<std::string, std::vector<Rule>> acquire_knowledge(const Subject& subject, const TestSet& set);

}  // namespace formsql
