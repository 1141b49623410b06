// Opens the store that the option --cache names. This is the one place that lists the kinds of store.

#pragma once

#include <memory>
#include <string>

#include "cache/store/store.hpp"

namespace formsql {

/// `where` is "memory", a redis:// URL, or the path of a file, which is made if it is missing.
/// `password` is for a URL that has none.
std::unique_ptr<Store> open_store(const std::string& where, const std::string& password = {});

}  // namespace formsql
