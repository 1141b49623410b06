#pragma once

#include "base/mutex.hpp"
#include "mediator/engine/named_options.hpp"
#include "mediator/engine/session.hpp"

namespace formsql {

/// Lends each thread a Session with the same attachments. Thread-safe; it must outlive its loans.
class SessionPool {
public:
    using Loan = std::unique_ptr<Session, std::function<void(Session*)>>;

    /// Makes the first session at once, so that a bad attachment shows now.
    SessionPool(Mediator& mediator, NamedValues attachments, const Warn& warn);

    Loan borrow();

private:
    std::unique_ptr<Session> make(const Warn& warn) const;

    Mediator& mediator_;
    NamedValues attachments_;
    Mutex mutex_;
    std::vector<std::unique_ptr<Session>> idle_ FORMSQL_GUARDED_BY(mutex_);
};

}  // namespace formsql
