// Opens the store that the option --cache names. This is the one place that lists the kinds of store.

#pragma once

#include <memory>
#include <string>

#include "cache/store/store.hpp"

namespace formsql {

/// Opens the store at `where`: "memory", a redis:// URL, or the path of a file, which is created if it is
/// missing. `password` is used for a URL that has none. With `discards_damage`, a file that is too damaged to
/// open is emptied.
std::unique_ptr<Store> open_store(const std::string& where, const std::string& password = {},
                                  bool discards_damage = false);

}  // namespace formsql
