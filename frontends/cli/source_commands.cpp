#include "frontends/cli/commands.hpp"
#include "frontends/cli/workbench.hpp"
#include "mediator/knowledge/rule_writer.hpp"
#include "mediator/overview.hpp"

namespace formsql {

int sources_command(const Invocation& invocation) {
    MediatorSettings settings = invocation.mediator;
    settings.cache = "off";
    Mediator mediator(settings);
    const Overview overview = invocation.source.empty()
                                  ? overview_of(mediator.catalog())
                                  : overview_of(mediator.catalog().outline(invocation.source));
    print_rows(*writer_for(invocation, invocation.format), overview.columns, overview.rows);
    return 0;
}

int rules_command(const Invocation& invocation) {
    Mediator mediator(invocation.mediator);
    print(induced_rules_text(mediator.catalog().wrapper(invocation.source), invocation.induction,
                             invocation.guess));
    return 0;
}

}  // namespace formsql
