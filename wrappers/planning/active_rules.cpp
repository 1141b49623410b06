#include "wrappers/planning/active_rules.hpp"

#include <algorithm>

#include "cache/store/codec.hpp"
#include "capabilities/forms/sql_text.hpp"

namespace formsql {
namespace {

/// This metadata holds the description's revision, followed by the texts of the dropped rules.
constexpr const char* kMetadataName = "rules";

}  // namespace

ActiveRules::ActiveRules(const Description& description, Cache* cache, std::vector<Rule> rules)
    : description_(description),
      cache_(cache),
      rules_(std::make_shared<const std::vector<Rule>>(std::move(rules))) {}

/// Loads the dropped rules from the cache's metadata. Returns false if it has none for this revision.
bool ActiveRules::load_dropped() {
    const std::optional<std::string> metadata = cache_->metadata(description_.id, kMetadataName);
    const Row values = metadata ? decode_row(*metadata) : Row();
    if (values.empty() || values.front() != static_cast<int64_t>(description_.revision)) return false;
    for (size_t i = 1; i < values.size(); ++i) dropped_.insert(values[i].to_text());
    return true;
}

void ActiveRules::save() {
    if (cache_ == nullptr) return;
    load_dropped();  // Another process may have dropped other rules.
    Row values{static_cast<int64_t>(description_.revision)};
    values.insert(values.end(), dropped_.begin(), dropped_.end());
    cache_->set_metadata(description_.id, {{kMetadataName, encode_row(values)}});
}

void ActiveRules::load(const Warn& warn) {
    if (loaded_) return;
    loaded_ = true;
    if (cache_ == nullptr || description_.finds.empty()) return;
    if (!load_dropped()) {
        const SourceRef source{description_.id, &description_.schema, description_.ttl};
        cache_->for_each_view(source, system_time() - description_.ttl, [&](const View& view) {
            mutex_.assume_held();
            check_locked(view.rows->rows(), warn);
        });
        save();
    }
    std::vector<Rule> kept = *rules_;
    std::erase_if(kept, [this](const Rule& rule) {
        mutex_.assume_held();
        return dropped_.contains(rule.text);
    });
    rules_ = std::make_shared<const std::vector<Rule>>(std::move(kept));
}

Rules ActiveRules::in_force(const Warn& warn) {
    const MutexLock lock(mutex_);
    load(warn);
    return rules_;
}

void ActiveRules::check_locked(const std::vector<Row>& rows, const Warn& warn) {
    const Rules before = rules_;
    for (const Rule& rule : *before) {
        const auto row = std::find_if(rows.begin(), rows.end(),
                                      [&](const Row& candidate) { return rule.contradicted_by(candidate); });
        if (row != rows.end())
            drop_locked(rule.text, "the row " + describe_row(*row, description_.schema), warn);
    }
}

void ActiveRules::check(const std::vector<Row>& rows, const Warn& warn) {
    const MutexLock lock(mutex_);
    load(warn);
    check_locked(rows, warn);
}

void ActiveRules::drop_locked(const std::string& rule, const std::string& evidence, const Warn& warn) {
    if (!dropped_.insert(rule).second) return;
    warn(
        fmt::format("{}: the rule `{}` is contradicted by {}. It is not used again until {} changes; earlier "
                    "answers that relied on it may have lacked rows.",
                    description_.name(), rule, evidence, description_.file));
    std::vector<Rule> kept = *rules_;
    std::erase_if(kept, [&](const Rule& active) { return active.text == rule; });
    rules_ = std::make_shared<const std::vector<Rule>>(std::move(kept));
    save();
}

bool ActiveRules::is_dropped(const std::string& rule) {
    const MutexLock lock(mutex_);
    if (cache_ != nullptr && !loaded_) load_dropped();
    return dropped_.contains(rule);
}

void ActiveRules::drop(const std::string& rule, const std::string& evidence, const Warn& warn) {
    const MutexLock lock(mutex_);
    load(warn);
    drop_locked(rule, evidence, warn);
}

}  // namespace formsql
