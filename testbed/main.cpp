// The program formsql-testbed, which serves test sites, generates test sets and runs experiments on the
// cache.

#include "base/error.hpp"
#include "base/text/unicode.hpp"
#include "testbed/cli/commands.hpp"

int main(int count, char** arguments) {
    using namespace formsql;
    try {
        Arguments parser("formsql-testbed", "Sites, test sets and experiments for formsql's semantic cache.");
        Action chosen;
        for (const auto declare : {declare_site, declare_generate, declare_run, declare_report})
            declare(parser.root(), chosen);
        if (const std::optional<std::string> text = parser.parse(count, arguments))
            chosen = [text] { write_output(*text); };
        if (!chosen) throw usage_error("a command is missing\n\n{}", parser.help());
        chosen();
        return 0;
    } catch (const std::exception& failure) {
        std::fputs(("formsql-testbed: " + printable(failure.what(), "\n") + "\n").c_str(), stderr);
        const auto* error = dynamic_cast<const Error*>(&failure);
        return static_cast<int>(error != nullptr ? error->kind() : ErrorKind::Local);
    }
}
