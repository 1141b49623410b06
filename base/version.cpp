#include "base/version.hpp"

namespace formsql {

std::string_view version() {
    return FORMSQL_VERSION;
}

}  // namespace formsql
