#include "testbed/experiments/batch.hpp"

#include <unistd.h>

#include <future>

namespace formsql {
namespace {

constexpr int64_t kWidth = 40;
constexpr Duration kQuietAtFirst = std::chrono::seconds(3);

bool is_terminal() {
    return isatty(STDERR_FILENO) != 0;
}

}  // namespace

ProgressBar::~ProgressBar() {
    if (is_terminal()) std::fputs("\r\x1b[K", stderr);
}

void ProgressBar::advance() {
    static const int64_t steps = is_terminal() ? 200 : 10;
    const int64_t done = std::min(++done_, total_);
    if (done * steps / total_ == (done - 1) * steps / total_) return;
    const auto elapsed = std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now() - start_);
    const auto filled = static_cast<size_t>(done * kWidth / total_);
    const std::string line = fmt::format("[{}{}] {:3}%  {} of {} statements, {} s", std::string(filled, '#'),
                                         std::string(kWidth - filled, '.'), 100 * done / total_, done, total_,
                                         elapsed.count() / 1000);
    if (is_terminal() || elapsed > kQuietAtFirst)
        std::fputs((is_terminal() ? "\r" + line : line + "\n").c_str(), stderr);
}

void in_parallel(size_t count, size_t threads, const std::function<void(size_t)>& work) {
    std::atomic<size_t> next = 0;
    std::vector<std::future<void>> workers(std::min(count, threads));
    for (std::future<void>& worker : workers) {
        worker = std::async(std::launch::async, [&] {
            try {
                for (size_t index = next++; index < count; index = next++) work(index);
            } catch (...) {
                next = count;
                throw;
            }
        });
    }
    for (std::future<void>& worker : workers) worker.get();
}

}  // namespace formsql
