// These helpers start a server as a child process, find a port for it, and wait until it is ready.

#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace formsql {

/// A Process runs a program in the background and discards its output. The program is killed when the
/// Process is destroyed, or when the tests die.
class Process {
public:
    Process(const std::vector<std::string>& command, const std::string& folder);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    void signal(int number) const;

private:
    pid_t id_;
};

/// Returns a port of loopback that was free a moment ago.
int free_port();

/// Returns whether a server accepts connections on this port of loopback.
bool is_listening(int port);

/// Polls `condition` until it holds. Throws, naming `what`, if that takes more than a minute.
void wait_until(const std::string& what, const std::function<bool()>& condition);

}  // namespace formsql
