// Freshness, how long a response may be reused by its Cache-Control and Expires headers (RFC 9111).
#pragma once

#include <algorithm>

#include "base/time.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// The default value sets no limit.
struct Freshness {
    Duration lifetime = Duration::max();  ///< It counts from when the request was sent.
    bool may_store = true;

    bool lasts() const { return may_store && lifetime > Duration(); }

    /// Makes this the freshness of something that is also made of `other`.
    void limit_to(const Freshness& other) {
        lifetime = std::min(lifetime, other.lifetime);
        may_store = may_store && other.may_store;
    }
};

/// Reads the headers as a private cache does. A response that states no lifetime has none. `now` is used only
/// if the response has no Date.
Freshness freshness_of(const Headers& headers, Time now);

}  // namespace formsql
