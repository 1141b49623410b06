// Catalog, the sources that the .toml files of a folder describe. A description is read when it is first
// needed, so one that is broken, or whose variables are not set, does not affect the others. Names ignore
// letter case. A file that is only a base for others is not a source. It is thread-safe.

#pragma once

#include <filesystem>

#include "base/mutex.hpp"
#include "mediator/catalog/rule_reader.hpp"
#include "wrappers/source/wrapper.hpp"

namespace formsql {

/// Returns rules to use for a source in place of those in its description. Experiments use it.
using RuleSupply = std::function<std::vector<Rule>(const std::string& source)>;

class Catalog {
public:
    /// A missing folder gives an empty catalog, or a usage Error if `must_exist` is set.
    Catalog(const std::filesystem::path& folder, bool must_exist, Variables variables, Services services,
            RuleSupply rules);

    const std::filesystem::path& folder() const { return folder_; }
    std::vector<std::string> names() const;
    bool has(std::string_view name) const;

    /// The wrapper of a source. Throws a usage Error for an unknown name or a bad description.
    Wrapper& wrapper(std::string_view name);

    /// The description of a source with its variables left unexpanded, so it can be inspected but not used to
    /// send requests. Throws as wrapper() does.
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
    std::map<std::string, Entry> entries_;  // The keys are case-folded names. It never changes.

    Mutex mutex_;
    AccessPool accesses_ FORMSQL_GUARDED_BY(mutex_);
    std::map<const Entry*, std::unique_ptr<Wrapper>> wrappers_ FORMSQL_GUARDED_BY(mutex_);
    std::map<const Entry*, std::unique_ptr<Description>> outlines_ FORMSQL_GUARDED_BY(mutex_);
    std::optional<std::vector<Inclusion>> inclusions_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
