#include "authoring/check/paging_verdicts.hpp"

namespace formsql {

void PagingVerdicts::observe(const SearchResult& result) {
    if (result.end == SearchResult::End::Complete && !result.rows.empty()) evidence_.insert(result.evidence);
    keys_found_.insert(result.keys_found.begin(), result.keys_found.end());
    warnings_.insert(result.warnings.begin(), result.warnings.end());
    short_page_ = std::max(short_page_, result.short_page);
}

Verdict PagingVerdicts::on_evidence() const {
    const std::string claim = "a search is seen to be whole";
    if (evidence_.empty()) return {Verdict::Kind::Untried, claim, "none was followed to its end"};
    std::vector<std::string> texts;
    texts.reserve(evidence_.size());
    for (const Evidence evidence : evidence_) texts.emplace_back(evidence_text(evidence));
    return {Verdict::Kind::Holds, claim, join(texts, ", or ")};
}

/// The keys of the locators that a search can do without, so that a mistake in one is silent.
std::vector<std::string_view> PagingVerdicts::locator_keys() const {
    std::vector<std::string_view> keys;
    if (results_.paging && results_.paging->next_locator() != nullptr) keys.push_back(results_.paging->key());
    if (results_.pages) keys.emplace_back("pages");
    if (results_.more) keys.emplace_back("more");
    return keys;
}

std::vector<Verdict> PagingVerdicts::verdicts() const {
    using Kind = Verdict::Kind;
    std::vector<Verdict> verdicts{on_evidence()};
    for (const std::string_view key : locator_keys()) {
        if (keys_found_.contains(key)) continue;
        verdicts.push_back({Kind::Untried, fmt::format("`{}` is found on a page", key),
                            "it never matched; either it is wrong, or no search had a second page"});
    }
    if (short_page_ > 0 && !results_.more && !results_.pages) {
        const PageSize size = *results_.paging->page_size();
        const std::string detail =
            fmt::format("a page of {} was not the last", counted(static_cast<size_t>(short_page_), "row"));
        verdicts.push_back(
            size.is_exact ? Verdict{Kind::Fails, fmt::format("pages have exactly {} rows", size.rows), detail}
                          : Verdict{Kind::Holds, "pages shorter than `size` are followed", detail});
    }
    for (const std::string& warning : warnings_)
        verdicts.push_back({Kind::Untried, "pages are read without doubt", warning});
    return verdicts;
}

}  // namespace formsql
