// Evidence, the reason for which a search is taken to be whole, and its wording for `check` and `explain`.
#pragma once

#include "wrappers/description/description.hpp"

namespace formsql {

enum class Evidence : uint8_t {
    Total,
    PageCount,
    Flag,
    OnlyPage,
    NoLink,
    SelfLink,
    SameCursor,
    EmptyPage,
    PromisedSize,
    ShortPage,
    LastPageSign,
    EveryKey,
    RefusedPage,
    RepeatedPage,
    BelowRowLimit,
};

/// What showed that a search was whole.
std::string_view evidence_text(Evidence evidence);

/// What is expected to show that a search of this form is whole. `longest_page` is from the SiteMemory.
std::string expected_evidence(const ResultsSpec& results, int64_t longest_page);

}  // namespace formsql
