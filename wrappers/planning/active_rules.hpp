// ActiveRules, the rules (`[[find]]` blocks) of one source that no row has contradicted. A contradicted rule
// stays out of use, in later processes too, until the description changes. Thread-safe.
#pragma once

#include "base/mutex.hpp"
#include "cache/cache.hpp"
#include "cache/knowledge/knowledge.hpp"
#include "wrappers/description/description.hpp"
#include "wrappers/planning/plan.hpp"

namespace formsql {

class ActiveRules {
public:
    /// `cache` may be null.
    ActiveRules(const Description& description, Cache* cache, std::vector<Rule> rules);

    /// The rules that are still valid. The first time that a revision of the description is used, they are
    /// checked against the rows already cached.
    Rules in_force(const Warn& warn);

    /// Drops and reports each rule that one of `rows` contradicts.
    void check(const std::vector<Row>& rows, const Warn& warn);

    /// is_dropped() and drop() are for rules across sources, which the caller has to check itself.
    bool is_dropped(const std::string& rule);
    void drop(const std::string& rule, const std::string& evidence, const Warn& warn);

private:
    void load(const Warn& warn) FORMSQL_REQUIRES(mutex_);
    void check_locked(const std::vector<Row>& rows, const Warn& warn) FORMSQL_REQUIRES(mutex_);
    void drop_locked(const std::string& rule, const std::string& evidence, const Warn& warn)
        FORMSQL_REQUIRES(mutex_);
    bool load_dropped() FORMSQL_REQUIRES(mutex_);
    void save() FORMSQL_REQUIRES(mutex_);

    const Description& description_;
    Cache* cache_;
    Mutex mutex_;
    bool loaded_ FORMSQL_GUARDED_BY(mutex_) = false;
    Rules rules_ FORMSQL_GUARDED_BY(mutex_);
    std::set<std::string> dropped_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
