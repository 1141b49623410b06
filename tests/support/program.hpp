// Program is the fixture of tests that run the built programs from a shell, as a user does.

#pragma once

#include "tests/support/end_to_end.hpp"

namespace formsql {

class Program : public EndToEnd {
protected:
    /// Runs a bash script in the scratch folder, where $TRIP is a statement. Returns its exit code.
    int shell(const std::string& script);

    /// These hold the standard output and the standard error of the last script.
    std::string out;
    std::string err;
};

}  // namespace formsql
