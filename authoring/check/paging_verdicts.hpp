// PagingVerdicts, which sums up what the searches of `check` showed about how a search ends.
#pragma once

#include "authoring/check/check.hpp"
#include "wrappers/search/search.hpp"

namespace formsql {

class PagingVerdicts {
public:
    explicit PagingVerdicts(const ResultsSpec& results) : results_(results) {}

    void observe(const SearchResult& result);

    std::vector<Verdict> verdicts() const;

private:
    Verdict on_evidence() const;
    std::vector<std::string_view> locator_keys() const;

    const ResultsSpec& results_;
    std::set<Evidence> evidence_;
    std::set<std::string_view> keys_found_;
    std::set<std::string> warnings_;
    int64_t short_page_ = 0;
};

}  // namespace formsql
