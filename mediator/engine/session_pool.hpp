// SessionPool, which lends each thread a Session with the same attached files. It is thread-safe, and must
// outlive the sessions that it has lent.

#pragma once

#include "base/mutex.hpp"
#include "mediator/engine/named_options.hpp"
#include "mediator/engine/session.hpp"

namespace formsql {

class SessionPool {
public:
    /// A borrowed session, which goes back to the pool when the pointer is destroyed.
    using Loan = std::unique_ptr<Session, std::function<void(Session*)>>;

    /// Makes the first session at once, so that a bad attachment is reported by the constructor.
    SessionPool(Mediator& mediator, const EngineOptions& options, const Warn& warn);

    Loan borrow();

private:
    std::unique_ptr<Session> make(const Warn& warn) const;

    Mediator& mediator_;
    NamedValues attachments_;
    std::optional<std::string> charset_;
    Mutex mutex_;
    std::vector<std::unique_ptr<Session>> idle_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
