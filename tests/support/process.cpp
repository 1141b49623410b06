#include "tests/support/process.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>
#include <thread>

namespace formsql {
namespace {

/// Calls `use` with a new socket and an address on loopback.
template <class Use>
int with_socket(int port, const Use& use) {
    sockaddr_in address{AF_INET, htons(static_cast<uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
    const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const int result = use(descriptor, address, reinterpret_cast<sockaddr*>(&address));
    close(descriptor);
    return result;
}

}  // namespace

Process::Process(const std::vector<std::string>& command, const std::string& folder) {
    std::vector<char*> words;
    for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
    words.push_back(nullptr);
    if ((id_ = fork()) < 0) throw std::runtime_error("cannot start " + command.front());
    if (id_ > 0) return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int null_device = open("/dev/null", O_RDWR);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(null_device, stream);
    closefrom(STDERR_FILENO + 1);
    if (chdir(folder.c_str()) == 0) execvp(words.front(), words.data());
    _exit(127);
}

Process::~Process() {
    signal(SIGKILL);
    waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
    kill(id_, number);
}

int free_port() {
    return with_socket(0, [](int descriptor, sockaddr_in& address, sockaddr* any) {
        socklen_t size = sizeof(address);
        return bind(descriptor, any, size) == 0 && getsockname(descriptor, any, &size) == 0
                   ? ntohs(address.sin_port)
                   : 0;
    });
}

bool is_listening(int port) {
    return with_socket(port, [](int descriptor, sockaddr_in& address, sockaddr* any) {
               return connect(descriptor, any, sizeof(address));
           }) == 0;
}

void wait_until(const std::string& what, const std::function<bool()>& condition) {
    const auto limit = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    for (; !condition(); std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
        if (std::chrono::steady_clock::now() > limit) throw std::runtime_error("waited in vain for " + what);
    }
}

}  // namespace formsql
