#include "tests/support/program.hpp"

#include "base/text/files.hpp"

namespace formsql {

int Program::shell(const std::string& script) {
    const std::string path = file(
        "script",
        fmt::format("cd {}; export PATH={}/bin:$PATH TESTBED_SITE={} FORMSQL_CACHE=cache.db TRIP=\"{}\"\n{}",
                    folder.path().string(), FORMSQL_BUILD_DIR, site.url(), kTrip, script));
    // NOLINTNEXTLINE(concurrency-mt-unsafe): Only the main thread of a test runs commands.
    const int status = std::system(fmt::format("bash {0} >{0}.out 2>{0}.err </dev/null", path).c_str());
    out = read_text_file(path + ".out");
    err = read_text_file(path + ".err");
    return WEXITSTATUS(status);
}

}  // namespace formsql
