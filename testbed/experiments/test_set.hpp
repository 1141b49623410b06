// TestSet, a list of statements with all that a replay needs to know beforehand: their answers with no cache,
// and their native queries.
#pragma once

#include "testbed/experiments/test_sources.hpp"

namespace formsql {

/// A callback that is called once for each statement run, to show progress.
using ProgressCallback = std::function<void()>;

struct TestSet {
    struct Query {
        std::string text;
        uint64_t answer;  ///< A hash of the rows that it gives with no cache, whatever their order.

        /// The source, and the region, of each of its first few dozen native queries.
        std::vector<std::pair<std::string, Region>> natives;
    };

    std::string name;
    uint64_t seed = 0;
    std::vector<Query> queries = {};
};

uint64_t hash_of_answer(const std::vector<Row>& rows);

/// Makes a test set by running each distinct statement once, with no cache.
TestSet make_test_set(const TestSources& subject, std::string name, uint64_t seed,
                      const std::vector<std::string>& statements, const ProgressCallback& tick);

/// Induces true rules for each source, those that rest on the most rows first. It fetches all rows under each
/// binding of the mandatory columns that the set uses, and induces rules within each binding.
std::map<std::string, std::vector<Rule>> acquire_knowledge(const TestSources& subject, const TestSet& set);

}  // namespace formsql
