// Store, the interface of the cache's storage. It keeps views over reference-counted tuples: a tuple is
// stored once, and is removed with its last view. A Store is not thread-safe, but several may share their
// storage. Its failures are local Errors. To add one, write it in a file of its own and list it in
// cache/open_store.cpp.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cache/index/index_search.hpp"
#include "cache/store/coordinator.hpp"

namespace formsql {

/// What replacement policies know of a view.
struct Usage {
    ViewId id = 0;  ///< Ids rise with each view stored.
    SourceId source = 0;
    int64_t used = 0;  ///< The cache's logical clock when the view was last stored or read.
    int64_t hits = 0;
    int64_t requests = 0;
    Time expires{};
    double score = 0;  ///< The policy sets this, and decides what it means.
};

enum class UsageOrder : uint8_t { Oldest, LeastRecent, MostRecent, LowestScore, FirstToExpire };

struct StoredSource {
    SourceId id;
    std::string name;
    std::vector<std::string> columns;
};

struct StoreTotals {
    int64_t views = 0;
    int64_t tuples = 0;
    int64_t bytes = 0;
};

struct KeyedRow {
    Row row;
    Time seen_at;
};

/// What the budget counts for a view and for a tuple, besides their encoded bytes.
constexpr int64_t kBytesPerView = 64;
constexpr int64_t kBytesPerTuple = 16;

/// The bytes that the budget counts for a view without its tuples.
int64_t view_bytes(const View& view);

class ViewCursor : public KeyCursor {
public:
    virtual ViewId id() const = 0;
};

/// Reads and changes need a Transaction; version() does not. Changes need a writing one, of which there is
/// one at a time. A reading one may see views disappear while it lasts, and may miss what others have done
/// since version().
class Store {
public:
    virtual ~Store() = default;

    /// The store's location, for messages. It contains no password.
    virtual std::string label() const = 0;

    /// The store's Coordinator; null unless the store is meant for workers on many machines.
    virtual Coordinator* coordinator() { return nullptr; }

    virtual void begin(bool writing) = 0;
    virtual void commit() = 0;

    /// Ends the transaction without committing. The store may keep some of its changes, each one whole.
    virtual void rollback() noexcept = 0;

    /// A number that differs from its last value if another store has committed a change since.
    virtual int64_t version() = 0;

    /// A cursor over the index of views. Only one may exist at a time.
    virtual std::unique_ptr<ViewCursor> cursor() = 0;

    /// The view without its rows. This, rows() and usage() return null or nothing for a view that is gone.
    virtual ViewPtr view(ViewId id) = 0;
    virtual std::optional<std::vector<Row>> rows(ViewId id) = 0;
    virtual std::optional<Usage> usage(ViewId id) = 0;

    /// For each of `keys`, the most recently fetched row with those values in the schema's key columns.
    virtual std::vector<std::optional<KeyedRow>> rows_with_keys(const SourceRef& source,
                                                                const std::vector<Row>& keys) = 0;

    /// Stores `view`, which must be pinned, and returns its id.
    virtual ViewId insert(const SourceRef& source, const View& view) = 0;
    virtual void remove(ViewId id) = 0;

    /// Stores the `used`, `hits` and `score` of a view.
    virtual void update(const Usage& usage) = 0;

    /// The usages of the first `limit` views in `order`. With UsageOrder::Oldest, they start at the id
    /// `from`.
    virtual std::vector<Usage> usages(UsageOrder order, size_t limit, ViewId from = 0) = 0;

    /// The bytes that removing the view would free: its own, and those of the tuples that no other view
    /// holds.
    virtual int64_t exclusive_bytes(ViewId id) = 0;

    virtual StoreTotals totals() = 0;
    /// The sources that have views.
    virtual std::vector<StoredSource> sources() = 0;

    /// Metadata entries are small named texts that outlive views. Those of source 0 belong to the whole
    /// cache.
    virtual std::optional<std::string> metadata(SourceId source, std::string_view name) = 0;
    virtual void set_metadata(SourceId source, std::string_view name, std::string_view value) = 0;

    /// Checks every view, reference count and total. Returns what is wrong, for a person to read.
    virtual std::vector<std::string> verify() = 0;

    /// Removes all views, tuples and metadata.
    virtual void clear() = 0;

    /// Gives the space of what was removed back to the system. Call it outside any Transaction.
    virtual void shrink() {}
};

/// A transaction on a Store. The destructor rolls it back unless it was committed.
class Transaction {
public:
    enum Mode : bool { Reading, Writing };

    Transaction(Store& store, Mode mode) : store_(&store) { store.begin(mode == Writing); }
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction() {
        if (store_ != nullptr) store_->rollback();
    }

    void commit() {
        store_->commit();
        store_ = nullptr;
    }

private:
    Store* store_;
};

}  // namespace formsql
