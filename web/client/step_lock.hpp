#pragma once

#include <memory>

#include "base/text/units.hpp"

namespace formsql {

/// How long a step waits before it looks again at something that another task is doing.
constexpr Duration kPollDelay{5};

/// Lets one chain of steps at a time do something, such as logging in. The steps carry the token,
/// so the turn ends with them however they end.
class StepLock {
public:
    using Token = std::shared_ptr<const bool>;

    bool taken() const { return !holder_.expired(); }

    Token take() {
        Token token = std::make_shared<const bool>(true);
        holder_ = token;
        return token;
    }

    /// Ends the turn although the token lives on.
    void release() { holder_.reset(); }

private:
    std::weak_ptr<const bool> holder_;
};

}  // namespace formsql
