#pragma once

#include "wrappers/description/format.hpp"

namespace formsql {

/// How to ask for one page of a search: by its URL, or else with these fields added.
struct PageAddress {
    Fields fields = {};
    std::string url = {};

    bool operator==(const PageAddress& other) const = default;
};

/// A way to get from one page of results to the next. To add one, write it in a file of its own and list it
/// in wrappers/loader/registry.cpp. A style either counts its pages or reads the way onward from each.
class Paging {
public:
    virtual ~Paging() = default;

    virtual PageAddress first() const { return {}; }

    /// The page at `index`, from 1. `onward` is what the page before it, at `url`, gave; a style that counts
    /// needs neither. Throws a source Error if that leads nowhere.
    virtual PageAddress later(int64_t index, const std::string& onward, const std::string& url) const = 0;

    /// The rows of a full page, for a style that counts.
    virtual std::optional<int64_t> page_size() const { return std::nullopt; }

    /// Where a page gives the way onward; null for a style that counts.
    virtual const Locator* onward() const { return nullptr; }
    virtual bool follows_links() const { return false; }
};

}  // namespace formsql
