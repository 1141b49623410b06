#include "mediator/catalog/catalog.hpp"

#include <algorithm>

#include "base/text/files.hpp"
#include "base/text/suggestion.hpp"
#include "mediator/catalog/base_files.hpp"
#include "wrappers/loader/load_description.hpp"

namespace formsql {

Catalog::Catalog(const std::filesystem::path& folder, bool must_exist, Variables variables, Services services,
                 RuleSupply rules)
    : folder_(folder),
      variables_(std::move(variables)),
      services_(std::move(services)),
      rules_(std::move(rules)),
      accesses_(services_) {
    std::error_code error;
    for (const auto& file : std::filesystem::directory_iterator(folder, error)) {
        const std::string name = file.path().stem().string();
        if (!equal_folded(file.path().extension().string(), ".toml") || name.starts_with('.')) continue;
        const auto [known, is_new] = entries_.try_emplace(folded(name), Entry{name, file.path()});
        if (!is_new)
            throw usage_error("{} and {} name the same table", known->second.file.string(),
                              file.path().string());
    }
    std::vector<std::filesystem::path> files;
    for (const auto& [key, source] : entries_) files.push_back(source.file);
    for (const std::filesystem::path& base : mere_bases_among(files))
        entries_.erase(folded(base.stem().string()));
    if (error && must_exist)
        throw usage_error("cannot read the folder of sources {}: {}", folder.string(), error.message());
}

std::vector<std::string> Catalog::names() const {
    std::vector<std::string> all;
    all.reserve(entries_.size());
    for (const auto& [key, source] : entries_) all.push_back(source.name);
    return all;
}

bool Catalog::has(std::string_view name) const {
    return entries_.contains(folded(name));
}

const Catalog::Entry& Catalog::entry(std::string_view name) const {
    if (const auto found = entries_.find(folded(name)); found != entries_.end()) return found->second;
    throw usage_error("there is no source '{}' in {}{}", name, folder_.string(), suggestion(name, names()));
}

Knowledge Catalog::knowledge_of(const Description& description) {
    return read_knowledge(description, [this](const std::string& name) {
        mutex_.assume_held();
        return &outline_locked(name).schema;
    });
}

Wrapper& Catalog::wrapper(std::string_view name) {
    const Entry& source = entry(name);
    const MutexLock lock(mutex_);
    std::unique_ptr<Wrapper>& loaded = wrappers_[&source];
    if (!loaded) {
        Description description =
            parse_description(source.name, read_text_file(source.file), source.file, variables_);
        std::vector<Rule> rules = rules_ ? rules_(source.name) : knowledge_of(description).rules;
        std::shared_ptr<SiteAccess> access = accesses_.access_for(description);
        loaded =
            std::make_unique<Wrapper>(std::move(description), std::move(rules), services_, std::move(access));
    }
    return *loaded;
}

const Description& Catalog::outline(std::string_view name) {
    const MutexLock lock(mutex_);
    return outline_locked(name);
}

const Description& Catalog::outline_locked(std::string_view name) {
    const Entry& source = entry(name);
    std::unique_ptr<Description>& loaded = outlines_[&source];
    if (!loaded)
        loaded = std::make_unique<Description>(
            parse_description(source.name, read_text_file(source.file), source.file, {}));
    return *loaded;
}

const std::vector<Inclusion>& Catalog::inclusions() {
    const MutexLock lock(mutex_);
    if (inclusions_) return *inclusions_;
    inclusions_.emplace();
    for (const auto& [key, source] : entries_) {
        try {
            if (!lineage_mentions(source.file, "fragment")) continue;
            for (Inclusion& inclusion : knowledge_of(outline_locked(key)).inclusions) {
                // Each source that extends a file has that file's rules.
                const auto is_same = [&](const Inclusion& known) { return known.text == inclusion.text; };
                if (std::none_of(inclusions_->begin(), inclusions_->end(), is_same))
                    inclusions_->push_back(std::move(inclusion));
            }
        } catch (const Error&) {
            // The error is reported when that source is used.
        }
    }
    return *inclusions_;
}

}  // namespace formsql
