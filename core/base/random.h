#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

namespace smop {

/// What a stream is used for, so that two uses of one seed never share numbers.
enum class Stream : std::uint8_t {
  Noise,
  Shuffle,
  Starts,
  Batches,
  Split,
  Synthetic,
  Hypervolume,
  Partners,
  Evolution,
  Parameters,
  Search,
  Feasibility
};

/// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same everywhere.
class Random {
 public:
  Random(std::uint64_t seed, Stream stream, std::uint64_t item = 0) : state_(seed) {
    state_ = bits() + static_cast<std::uint64_t>(stream);
    state_ = bits() + item;
    state_ = bits();
  }

  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
  }

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
  }

  double normal() {
    const double length = std::sqrt(-2 * std::log(1 - uniform()));
    return length * std::cos(2 * std::numbers::pi * uniform());
  }

  std::ptrdiff_t below(std::ptrdiff_t count) {
    return static_cast<std::ptrdiff_t>(bits() % static_cast<std::uint64_t>(count));
  }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (auto i = std::ssize(items); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

/// 0, 1, ..., count - 1.
inline std::vector<std::ptrdiff_t> indices(std::ptrdiff_t count) {
  std::vector<std::ptrdiff_t> result(count);
  std::iota(result.begin(), result.end(), 0);
  return result;
}

}  // namespace smop
