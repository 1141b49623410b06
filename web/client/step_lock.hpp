// StepLock, a lock for the callbacks ("steps") of the event loop, which must not block. It lets one chain of
// steps at a time do something, such as logging in. The steps carry a token, so the lock is released when
// they end, even by a failure.
#pragma once

#include <memory>

#include "base/text/units.hpp"

namespace formsql {

/// How long a step waits before it polls again for the result of another chain of steps.
constexpr Duration kPollDelay{5};

class StepLock {
public:
    using Token = std::shared_ptr<const bool>;

    bool taken() const { return !holder_.expired(); }

    Token take() {
        Token token = std::make_shared<const bool>(true);
        holder_ = token;
        return token;
    }

    /// Releases the lock although the token still exists.
    void release() { holder_.reset(); }

private:
    std::weak_ptr<const bool> holder_;
};

}  // namespace formsql
