#include "cache/store/redis/redis_coordinator.hpp"

#include <condition_variable>
#include <random>
#include <thread>

#include "base/mutex.hpp"
#include "cache/store/codec.hpp"
#include "cache/store/redis/commit_log.hpp"

namespace formsql::redis {
namespace {

constexpr std::string_view kScript = "coordinator.lua";

class RedisCoordinator final : public Coordinator {
public:
    explicit RedisCoordinator(const Address& address) : client_(address) {
        std::random_device random;
        worker_ = fmt::format("{:08x}{:08x}", random(), random());
    }

    Lease lease(SourceId source, const std::vector<Region>& regions,
                const std::function<bool(const Region&)>& is_needed) override {
        Row encoded{worker_};
        for (const Region& region : regions) encoded.emplace_back(encode_region(region));
        const LeaseRecord requested{source, encode_row(encoded)};
        const MutexLock lock(mutex_);
        const std::string name = fmt::format("{}-{}", worker_, ++leases_taken_);
        // Only earlier leases count, so that no two workers wait for each other.
        for (const Reply& other : on_lease("lease", name, requested).items) {
            const Row theirs = decode_row(other.text);
            if (theirs.empty() || theirs.front() == worker_ ||
                std::none_of(theirs.begin() + 1, theirs.end(),
                             [&](const Value& region) { return is_needed(decode_region(region.to_text())); }))
                continue;
            on_lease("release", name, requested);
            return nullptr;
        }
        held_.emplace(name, requested);
        if (!renewer_.joinable())
            renewer_ = std::jthread([this](const std::stop_token& stop) { keep_renewing(stop); });
        return {this, [this, name](const void* /*coordinator*/) { release(name); }};
    }

    int64_t other_worker_count(SourceId source) override {
        const MutexLock lock(mutex_);
        return std::max<int64_t>(0, run(source, {"workers"}, {"workers"}).number - 1);
    }

    Duration try_acquire(SourceId site, int64_t rate, Duration span) override {
        return Duration(on_site(site, {"turn", std::to_string(rate), std::to_string(span.count())}).number);
    }

    void pause(SourceId site, Duration duration) override {
        if (duration.count() > 0) on_site(site, {"pause", std::to_string(duration.count())});
    }

private:
    struct LeaseRecord {
        SourceId source;
        std::string regions;
    };

    Reply run(SourceId source, std::vector<std::string> keys, Command arguments) FORMSQL_REQUIRES(mutex_) {
        for (std::string& key : keys) key = fmt::format("{:x}:{}", source, key);
        return client_.run(
            {kScript, tag_of(group_of(source)), {keys.begin(), keys.end()}, std::move(arguments)});
    }

    Reply on_site(SourceId site, Command arguments) {
        const MutexLock lock(mutex_);
        return run(site, {"turns", "pause"}, std::move(arguments));
    }

    Reply on_lease(const char* operation, const std::string& name, const LeaseRecord& held)
        FORMSQL_REQUIRES(mutex_) {
        return run(held.source, {"lease-ends", "leases", "workers"},
                   {operation, name, std::to_string(kLeaseLife.count()), held.regions, worker_});
    }

    /// Ignores failures. If Redis is unreachable the lease expires by itself, and the statement's other calls
    /// report it.
    void try_on_lease(const char* operation, const std::string& name, const LeaseRecord& held) noexcept
        FORMSQL_REQUIRES(mutex_) {
        try {
            on_lease(operation, name, held);
        } catch (const std::exception&) {
        }
    }

    void release(const std::string& name) noexcept {
        const MutexLock lock(mutex_);
        try_on_lease("release", name, held_.extract(name).mapped());
    }

    void keep_renewing(const std::stop_token& stop) {
        const MutexLock lock(mutex_);
        std::condition_variable_any timer;
        while (!timer.wait_for(mutex_, stop, kLeaseLife / 4, [&] { return stop.stop_requested(); })) {
            for (const auto& [name, held] : held_) try_on_lease("hold", name, held);
        }
    }

    Mutex mutex_;
    Client client_ FORMSQL_GUARDED_BY(mutex_);
    std::string worker_;
    int64_t leases_taken_ FORMSQL_GUARDED_BY(mutex_) = 0;
    std::map<std::string, LeaseRecord> held_ FORMSQL_GUARDED_BY(mutex_);
    std::jthread renewer_;  // Declared last, so that it stops before the other members are destroyed.
};

}  // namespace

std::unique_ptr<Coordinator> make_coordinator(const Address& address) {
    return std::make_unique<RedisCoordinator>(address);
}

}  // namespace formsql::redis
