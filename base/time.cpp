#include "base/time.hpp"

namespace formsql {

Time system_time() {
    return std::chrono::duration_cast<Time>(std::chrono::system_clock::now().time_since_epoch());
}

}  // namespace formsql
