#include "tests/support/expect.hpp"

#include <algorithm>

#include "base/system.hpp"
#include "base/text/units.hpp"

namespace formsql {

std::string expect_error(ErrorKind kind, const std::vector<std::string>& words,
                         const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        EXPECT_EQ(error.kind(), kind) << error.what();
        for (const std::string& word : words) EXPECT_THAT(error.what(), HasSubstr(word));
        return error.what();
    }
    ADD_FAILURE() << "no error; expected one about " << testing::PrintToString(words);
    return {};
}

uint64_t test_seed() {
    return static_cast<uint64_t>(parse_integer(process_variable("SEED").value_or("")).value_or(1));
}

std::vector<Row> sorted(std::vector<Row> rows) {
    std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
        return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
    });
    return rows;
}

}  // namespace formsql
