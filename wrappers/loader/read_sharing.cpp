#include "wrappers/loader/read_sharing.hpp"

#include "wrappers/loader/inheritance.hpp"
#include "wrappers/loader/sections.hpp"

namespace formsql {
namespace {

void add_limit(const Setting& top, std::string_view key, const SharedFile& file,
               std::vector<SharedLimit>& limits) {
    const Setting* request = top.find("request");
    if (const Setting* limit = request != nullptr ? request->find(key) : nullptr)
        limits.push_back({file, read_limits(request->with_entries({*limit}))});
}

}  // namespace

Sharing read_sharing(const std::string& name, const std::vector<Setting>& lineage) {
    Sharing sharing{.last_base = {}, .extends = lineage.size() > 1};
    std::string names;
    for (const Setting& top : lineage) {
        const std::filesystem::path path = top.position().file;
        // The names of the bases come first, since a file may be named like one of them.
        names += (names.empty() ? "" : "/") + (&top == &lineage.back() ? name : path.stem().string());
        const SharedFile file{file_identity(path), names};
        if (&top == &lineage.front()) sharing.last_base = file;
        add_limit(top, "rate", file, sharing.rates);
        add_limit(top, "concurrency", file, sharing.concurrencies);
    }
    const SharedLimit by_default{sharing.last_base, Limits(), true};
    if (sharing.rates.empty()) sharing.rates.push_back(by_default);
    if (sharing.concurrencies.empty()) sharing.concurrencies.push_back(by_default);
    return sharing;
}

}  // namespace formsql
