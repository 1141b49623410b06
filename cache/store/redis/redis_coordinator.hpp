// The Coordinator for workers that share a Redis store. It runs coordinator.lua.
#pragma once

#include "cache/store/coordinator.hpp"
#include "cache/store/redis/address.hpp"

namespace formsql::redis {

/// A lease that is not renewed ends after this long.
constexpr Duration kLeaseLife = std::chrono::seconds(3);

/// Makes a coordinator with a connection of its own, and a thread that renews its leases.
std::unique_ptr<Coordinator> make_coordinator(const Address& address);

}  // namespace formsql::redis
