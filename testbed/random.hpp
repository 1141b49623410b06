// Random, a seeded source of random draws that are the same on every platform, which the standard library's
// distributions do not promise.
#pragma once

#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

namespace formsql {

class Random {
public:
    explicit Random(uint64_t seed) : engine_(seed) {}

    /// A number from 0 up to, but not including, 1.
    double fraction() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

    bool chance(double probability) { return fraction() < probability; }
    size_t below(size_t count) { return engine_() % count; }
    int64_t between(int64_t low, int64_t high) {
        return low + static_cast<int64_t>(below(static_cast<size_t>(high - low) + 1));
    }

    template <class Items>
    auto pick(const Items& items) {
        return items[below(items.size())];
    }

    /// A position in `weights`, drawn in proportion to its weight. Some weight must be above zero.
    size_t weighted(const std::vector<double>& weights) {
        double left = fraction() * std::accumulate(weights.begin(), weights.end(), 0.0);
        size_t chosen = 0;
        for (size_t i = 0; i < weights.size() && left >= 0; ++i) {
            if (weights[i] > 0) chosen = i;
            left -= weights[i];
        }
        return chosen;
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace formsql
