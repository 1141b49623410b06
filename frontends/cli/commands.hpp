// The entry points of the commands of `formsql`. Each returns its exit code, or throws an Error.
#pragma once

#include "frontends/cli/invocation.hpp"

namespace formsql {

constexpr int kExitIncomplete = 4;

int query_command(const Invocation& invocation);
int explain_command(const Invocation& invocation);
int watch_command(const Invocation& invocation);
int shell_command(const Invocation& invocation);
int serve_command(const Invocation& invocation);
int add_command(const Invocation& invocation);
int learn_command(const Invocation& invocation);
int check_command(const Invocation& invocation);
int sources_command(const Invocation& invocation);
int rules_command(const Invocation& invocation);

int cache_list_command(const Invocation& invocation);
int cache_stats_command(const Invocation& invocation);
int cache_verify_command(const Invocation& invocation);
int cache_clear_command(const Invocation& invocation);
int cache_invalidate_command(const Invocation& invocation);

}  // namespace formsql
