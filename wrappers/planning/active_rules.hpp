#pragma once

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "cache/knowledge/knowledge.hpp"
#include "wrappers/description/description.hpp"
#include "wrappers/planning/plan.hpp"

namespace formsql {

/// The rules of one source that no row has contradicted. One that a row has stays out of use, in later runs
/// too, until the description changes. Thread-safe.
class ActiveRules {
public:
    /// `cache` may be null.
    ActiveRules(const Description& description, Cache* cache, std::vector<Rule> rules);

    /// The first time that a description has these rules, the rows already cached are checked.
    Rules in_force(const Warn& warn);

    /// Drops and reports each rule that one of `rows` contradicts.
    void check(const std::vector<Row>& rows, const Warn& warn);

    /// These two are for rules across sources, which their user has to check.
    bool is_dropped(const std::string& rule);
    void drop(const std::string& rule, const std::string& evidence, const Warn& warn);

private:
    void load(const Warn& warn) FORMSQL_REQUIRES(mutex_);
    void check_locked(const std::vector<Row>& rows, const Warn& warn) FORMSQL_REQUIRES(mutex_);
    void drop_locked(const std::string& rule, const std::string& evidence, const Warn& warn)
        FORMSQL_REQUIRES(mutex_);
    bool recall() FORMSQL_REQUIRES(mutex_);
    void save() FORMSQL_REQUIRES(mutex_);

    const Description& description_;
    Cache* cache_;
    Mutex mutex_;
    bool loaded_ FORMSQL_GUARDED_BY(mutex_) = false;
    Rules rules_ FORMSQL_GUARDED_BY(mutex_);
    std::set<std::string> dropped_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
