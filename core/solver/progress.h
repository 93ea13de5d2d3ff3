#pragma once

#include <array>
#include <cstdint>
#include <numeric>

#include "core/base/types.h"

namespace smop {

enum class StopReason : std::uint8_t {
  Tolerance,
  Iterations,
  Evaluations,
  Time,
  Request,
  Points,
  Rounds,
  NoGapsLeft,
  Stalled,
  Unbounded,  // This and the following are failures.
  Undefined,
  OutOfMemory,
  Infeasible,
};

struct StopName {
  const char* key;
  const char* phrase;
};

inline StopName nameOf(StopReason reason) {
  constexpr std::array<StopName, 13> kNames{{
      {"tolerance", "reached the tolerance"},
      {"iterations", "reached the limit on iterations"},
      {"fev", "reached the limit on FEV"},
      {"time", "reached the limit on time"},
      {"request", "stopped on request"},
      {"points", "reached the number of points"},
      {"rounds", "reached the limit on rounds"},
      {"complete", "found no gap left to fill"},
      {"stalled", "stalled: no step gives a measurable decrease"},
      {"unbounded", "failed: an objective is unbounded below"},
      {"undefined", "failed: an objective is undefined at the start; move --start or --box"},
      {"memory", "failed: out of memory"},
      {"infeasible", "failed: found no feasible point"},
  }};
  return kNames[static_cast<std::size_t>(reason)];
}

inline bool isFailure(StopReason reason) { return reason >= StopReason::Unbounded; }

/// Cost in terms evaluated. FEV is counted as the paper counts it, whatever is cached.
struct Work {
  std::int64_t fev = 0;
  std::int64_t gradients = 0;
  std::int64_t hessians = 0;  ///< A Hessian-vector product counts like a Hessian.
  double seconds = 0;

  Work& operator+=(const Work& more) {
    fev += more.fev;
    gradients += more.gradients;
    hessians += more.hessians;
    seconds += more.seconds;
    return *this;
  }
};

inline std::int64_t totalTerms(const Sizes& sizes) { return std::accumulate(sizes.begin(), sizes.end(), Index{0}); }

/// Limits on cost; 0 means none.
struct Budget {
  std::int64_t fev = 0;
  double seconds = 0;
  bool operator==(const Budget&) const = default;
};

/// What one iteration saw and decided.
struct StepRecord {
  double omegaModel = kUndefined;
  double radius = kUndefined;  ///< For SMG, the step length.
  double rho = kUndefined;
  bool accepted = false;
  Sizes sizes;
};

}  // namespace smop
