#pragma once

#include <array>
#include <cstdint>

#include "core/problem/work.h"

namespace smop {

enum class StopReason : std::uint8_t {
  Tolerance,
  Iterations,
  Evaluations,
  Time,
  Request,
  Points,
  Rounds,
  Complete,
  Exhausted,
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
  constexpr std::array<StopName, 14> kNames{{
      {"tolerance", "reached the tolerance"},
      {"iterations", "reached the limit on iterations"},
      {"fev", "reached the limit on FEV"},
      {"time", "reached the limit on time"},
      {"request", "stopped on request"},
      {"points", "reached the number of points"},
      {"rounds", "reached the limit on rounds"},
      {"complete", "found the whole front"},
      {"exhausted", "found no more points, but cannot tell that the front is complete"},
      {"stalled", "stalled: no step gives a measurable decrease"},
      {"unbounded", "failed: an objective is unbounded below"},
      {"undefined", "failed: an objective is undefined at the start; move --start or --box"},
      {"memory", "failed: out of memory"},
      {"infeasible", "failed: found no feasible point"},
  }};
  return kNames[static_cast<std::size_t>(reason)];
}

inline bool isFailure(StopReason reason) { return reason >= StopReason::Unbounded; }

/// What one iteration saw and decided.
struct StepRecord {
  double omegaModel = kUndefined;
  double radius = kUndefined;  ///< For SMG, the step length.
  double rho = kUndefined;
  bool accepted = false;
  Sizes sizes;
};

struct IterationRecord {
  Index k = 0;
  double omega = kUndefined;  ///< At x_k on all terms, like the values.
  Vector values;
  StepRecord step;
  Work work;  ///< Running totals, this iteration included.
};

/// A point with its values and ω on all terms.
struct Solution {
  Vector x;
  Vector values;
  double omega = kUndefined;
  Vector constraints = {};
  Vector units = {};
};

}  // namespace smop
