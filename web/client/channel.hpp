#pragma once

#include <chrono>
#include <deque>
#include <memory>

#include "base/text/units.hpp"
#include "base/time.hpp"
#include "web/http/message.hpp"

namespace formsql {

/// How hard one source may be asked.
struct Limits {
    int64_t rate = 5;  ///< requests in any `span`; 0 for no limit
    Duration span = std::chrono::seconds(1);
    size_t concurrency = 4;
    Duration timeout = std::chrono::seconds(30);
};

/// Decides when a source may be sent its next request.
class Pace {
public:
    virtual ~Pace() = default;

    /// Takes a turn and returns zero, or says how long to wait before asking again.
    virtual Duration take_turn() = 0;

    /// No turn is given for this long.
    virtual void pause(Duration duration) = 0;
};

/// The span that a rate is kept over: a little longer than stated, since requests do not all take
/// equally long to arrive.
Duration span_with_margin(const Limits& limits);

/// A sliding window kept in this process.
std::unique_ptr<Pace> make_local_pace(const Limits& limits);

class CookieJar;

/// One source's way to the network: its limits and its cookies. Only a Network touches it.
struct Lane {
    Lane(const Limits& own_limits, std::unique_ptr<Pace> own_pace)
        : limits(own_limits), pace(std::move(own_pace)) {}

    Limits limits;
    std::unique_ptr<Pace> pace;
    size_t in_flight = 0;
    std::shared_ptr<CookieJar> cookies;
    std::shared_ptr<CookieJar> cookies_abroad;
};

}  // namespace formsql
