#pragma once

#include <filesystem>

#include "base/mutex.hpp"
#include "mediator/catalog/rule_reader.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// For experiments: the rules of a source, in place of those in its description.
using RuleSupply = std::function<std::vector<Rule>(const std::string& source)>;

/// The sources of a folder. A description is read when it is first needed, so a broken one, or one whose
/// variables are not set, stands in the way of no other. Names ignore letter case. Thread-safe.
class Catalog {
public:
    /// A missing folder has no sources, unless it `must_exist`.
    Catalog(const std::filesystem::path& folder, bool must_exist, Variables variables, Services services,
            RuleSupply rules);

    const std::filesystem::path& folder() const { return folder_; }
    std::vector<std::string> names() const;
    bool has(std::string_view name) const;

    /// These two throw a usage Error for an unknown name or a bad description.
    Wrapper& wrapper(std::string_view name);

    /// With no variables filled in: for looking at.
    const Description& outline(std::string_view name);

    /// The rules across sources, from all descriptions that can be read.
    const std::vector<Inclusion>& inclusions();

private:
    struct Entry {
        std::string name;
        std::filesystem::path file;
    };

    const Entry& entry(std::string_view name) const;
    const Description& outline_locked(std::string_view name) FORMSQL_REQUIRES(mutex_);
    Knowledge knowledge_of(const Description& description) FORMSQL_REQUIRES(mutex_);

    std::filesystem::path folder_;
    Variables variables_;
    Services services_;
    RuleSupply rules_;
    std::map<std::string, Entry> entries_;  // The keys are the folded names. It never changes.

    Mutex mutex_;
    std::map<const Entry*, std::unique_ptr<Wrapper>> wrappers_ FORMSQL_GUARDED_BY(mutex_);
    std::map<const Entry*, std::unique_ptr<Description>> outlines_ FORMSQL_GUARDED_BY(mutex_);
    std::optional<std::vector<Inclusion>> inclusions_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
