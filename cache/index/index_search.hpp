// Searches an ordered index of views for those that may match a region. It is a skip scan, and works on any
// collection of index keys that offers a KeyCursor.
#pragma once

#include <functional>

#include "cache/index/index_key.hpp"
#include "cache/views/view_finder.hpp"

namespace formsql {

/// A position in an ordered collection of index keys. seek() and next() return false past the end.
class KeyCursor {
public:
    virtual ~KeyCursor() = default;

    /// Moves to the first key that does not sort before `key`.
    virtual bool seek(std::string_view key) = 0;
    virtual bool next() = 0;
    virtual std::string_view key() const = 0;
};

/// Moves `cursor` to each key whose view may stand in `relation` to `region`, and calls `visit` there until
/// that returns false. It may also stop at views that do not match, so the caller must check each.
void search_index(KeyCursor& cursor, SourceId source, const Schema& schema, const Region& region,
                  Relation relation, const std::function<bool()>& visit);

}  // namespace formsql
