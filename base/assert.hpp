// Assertions, for what only a bug in formsql can break. Bad input and failing sites get an Error instead.
//
// A failed assertion throws, and does not abort: the statement fails, an open transaction is rolled back,
// and a server or a host program lives on.

#pragma once

#include <stdexcept>

namespace formsql {

/// The exception for a bug. It is not an Error, so that no code which recovers from an Error can hide it.
class InternalError : public std::logic_error {
public:
    using std::logic_error::logic_error;
};

[[noreturn]] void fail_assertion(const char* condition, const char* file, int line);

}  // namespace formsql

/// Checks a condition in every build.
#define FORMSQL_ASSERT(condition) \
    ((condition) ? void() : ::formsql::fail_assertion(#condition, __FILE_NAME__, __LINE__))

/// Checks a condition that is too slow for a release build. It is compiled in every build.
#ifdef NDEBUG
#define FORMSQL_DEBUG_ASSERT(condition) FORMSQL_ASSERT(true || (condition))
#else
#define FORMSQL_DEBUG_ASSERT(condition) FORMSQL_ASSERT(condition)
#endif
