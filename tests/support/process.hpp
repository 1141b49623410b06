#pragma once

#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

namespace formsql {

/// A program in the background, with its output thrown away. It is killed when this goes, or the tests die.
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

/// On loopback.
int free_port();
bool is_listening(int port);

/// Throws if it does not come true within a minute.
void wait_until(const std::string& what, const std::function<bool()>& test);

}  // namespace formsql
