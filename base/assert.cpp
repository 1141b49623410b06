#include "base/assert.hpp"

#include <fmt/core.h>

namespace formsql {

void fail_assertion(const char* condition, const char* file, int line) {
    throw InternalError(fmt::format("internal error at {}:{}: `{}` does not hold. This is a bug in formsql.",
                                    file, line, condition));
}

}  // namespace formsql
