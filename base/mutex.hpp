// Mutex and MutexLock, which are std::mutex and its guard with the annotations of Clang's thread-safety
// analysis. A member marked FORMSQL_GUARDED_BY cannot be used without its mutex: Clang refuses to compile it.
// Other compilers ignore the annotations.

#pragma once

#include <mutex>

#ifdef __clang__
#define FORMSQL_THREAD_ANNOTATION(annotation) __attribute__((annotation))
#else
#define FORMSQL_THREAD_ANNOTATION(annotation)
#endif

/// The member is used only while `mutex` is held.
#define FORMSQL_GUARDED_BY(mutex) FORMSQL_THREAD_ANNOTATION(guarded_by(mutex))
/// The function's caller must hold `mutex`.
#define FORMSQL_REQUIRES(mutex) FORMSQL_THREAD_ANNOTATION(requires_capability(mutex))

namespace formsql {

/// To wait for a condition, pass the Mutex itself to a std::condition_variable_any.
class FORMSQL_THREAD_ANNOTATION(capability("mutex")) Mutex {
public:
    void lock() FORMSQL_THREAD_ANNOTATION(acquire_capability()) { mutex_.lock(); }
    void unlock() FORMSQL_THREAD_ANNOTATION(release_capability()) { mutex_.unlock(); }

    /// Tells the analysis that the mutex is held, where it cannot see that: in a lambda, for one. It checks
    /// nothing.
    void assume_held() const FORMSQL_THREAD_ANNOTATION(assert_capability(this)) {}

private:
    std::mutex mutex_;
};

/// Holds a Mutex until the end of the scope.
class FORMSQL_THREAD_ANNOTATION(scoped_lockable) MutexLock {
public:
    explicit MutexLock(Mutex& mutex) FORMSQL_THREAD_ANNOTATION(acquire_capability(mutex)) : mutex_(mutex) {
        mutex_.lock();
    }
    MutexLock(const MutexLock&) = delete;
    MutexLock& operator=(const MutexLock&) = delete;
    ~MutexLock() FORMSQL_THREAD_ANNOTATION(release_capability()) { mutex_.unlock(); }

private:
    Mutex& mutex_;
};

/// Releases a held Mutex until the end of the scope, so that slow work does not make others wait. The
/// analysis still counts the mutex as held, so the scope must use no guarded member.
class MutexUnlock {
public:
    explicit MutexUnlock(Mutex& mutex) FORMSQL_THREAD_ANNOTATION(no_thread_safety_analysis) : mutex_(mutex) {
        mutex_.unlock();
    }
    MutexUnlock(const MutexUnlock&) = delete;
    MutexUnlock& operator=(const MutexUnlock&) = delete;
    ~MutexUnlock() FORMSQL_THREAD_ANNOTATION(no_thread_safety_analysis) { mutex_.lock(); }

private:
    Mutex& mutex_;
};

}  // namespace formsql
