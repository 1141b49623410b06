#include "mediator/engine/session_pool.hpp"

namespace formsql {

SessionPool::SessionPool(Mediator& mediator, const EngineOptions& options, const Warn& warn)
    : mediator_(mediator), attachments_(options.attachments), charset_(options.charset) {
    idle_.push_back(make(warn));
}

std::unique_ptr<Session> SessionPool::make(const Warn& warn) const {
    auto session = std::make_unique<Session>(mediator_);
    for (const auto& [name, file] : attachments_) session->attach(name, file, warn, charset_);
    return session;
}

SessionPool::Loan SessionPool::borrow() {
    std::unique_ptr<Session> session;
    if (const MutexLock lock(mutex_); !idle_.empty()) {
        session = std::move(idle_.back());
        idle_.pop_back();
    }
    if (!session) session = make({});
    return {session.release(), [this](Session* returned) {
                const MutexLock lock(mutex_);
                idle_.emplace_back(returned);
            }};
}

}  // namespace formsql
