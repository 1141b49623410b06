#pragma once

#include "tests/support/end_to_end.hpp"

namespace formsql {

/// The programs themselves, as a shell runs them.
class Program : public EndToEnd {
protected:
    /// Runs a bash script in the scratch folder, where $TRIP is a statement. Returns its exit code.
    int shell(const std::string& script);

    std::string out;
    std::string err;
};

}  // namespace formsql
