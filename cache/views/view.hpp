// View, the unit of the cache: the rows that a site returned for one region. Also RowSet, which holds those
// rows, and the ids of views and sources.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/mutex.hpp"
#include "base/text/units.hpp"
#include "base/time.hpp"
#include "capabilities/forms/cdv.hpp"

namespace formsql {

using ViewId = int64_t;

/// A hash of a source's description and identity. Views of different ids never answer for each other.
using SourceId = uint64_t;

/// The low bits of a SourceId that depend on the identity. The bits above them depend on the name alone, so
/// that a store can keep a source's views together.
constexpr unsigned kSourceIdentityBits = 56;

/// Makes the id of a source. It is never 0, which stands for the cache as a whole.
SourceId make_source_id(std::string_view name, std::string_view identity);

/// The rows of a view. Immutable, and safe to read from several threads.
class RowSet {
public:
    explicit RowSet(std::vector<Row> rows);

    const std::vector<Row>& rows() const { return rows_; }

    /// Roughly how many bytes of memory the rows take.
    size_t footprint() const { return footprint_; }

    /// Appends the rows that lie in `region`, in order. A set that is searched again and again for
    /// single values, as in a join, builds an index.
    void select(const Region& region, std::vector<const Row*>& found) const;

    /// Whether every row has `width` values.
    bool has_width(size_t width) const;
    /// Whether no row lies outside `region`. The result is cached, so every call must pass the region of the
    /// view.
    bool all_lie_in(const Region& region) const;

private:
    struct ColumnIndex {
        size_t searches = 0;
        std::unordered_map<Value, std::vector<uint32_t>, ValueHash> positions;
    };

    const std::vector<uint32_t>* positions_for(const Region& region) const;

    std::vector<Row> rows_;
    size_t footprint_ = 0;
    mutable std::once_flag checked_;
    mutable bool all_inside_ = false;
    mutable Mutex mutex_;
    mutable std::unordered_map<size_t, ColumnIndex> indexes_ FORMSQL_GUARDED_BY(mutex_);
};

/// The claim that a site held exactly these rows in `region` when it was asked. The rows may include others
/// that the site added. A view is immutable, and is called pinned when it has its rows: they stay readable
/// for as long as it is held.
struct View {
    ViewId id = 0;  ///< The id in the store, which is never reused; 0 if the view is not stored.
    Region region;
    Time fetched_at{};
    int64_t row_count = 0;
    int64_t requests = 0;                     ///< The requests that fetching it took.
    std::shared_ptr<const RowSet> rows = {};  ///< The rows; null unless the view is pinned.
    /// Bytes that the view's maker keeps with it. The cache never reads them, and drops them when it corrects
    /// the rows.
    std::string annotation = {};
    /// When a view that is being stored expires, if that is not after its source's ttl. It is then in its
    /// Usage.
    std::optional<Time> expires_at = {};
};

using ViewPtr = std::shared_ptr<const View>;

ViewPtr make_view(Region region, std::vector<Row> rows, Time fetched_at, int64_t requests,
                  std::string annotation = {});

/// A source as the cache knows it.
struct SourceRef {
    SourceId id;
    const Schema* schema;
    Duration ttl;
    bool views_set_expiry = false;  ///< Each view has an expiry of its own, in place of the ttl.

    Time expiry_of(const View& view) const { return view.expires_at.value_or(view.fetched_at + ttl); }
};

}  // namespace formsql
