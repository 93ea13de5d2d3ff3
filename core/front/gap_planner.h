#pragma once

#include <memory>
#include <vector>

#include "core/base/execution.h"
#include "core/front/front_point.h"

namespace smop {

/// Where to look for one more point of the front.
struct Guess {
  Vector x;
  Vector aim;  ///< In objective space. The solver lowers all of the support's objectives equally from here.
  Support support;
  double radius = 0;      ///< About the distance to the nearest known points.
  double strictness = 1;  ///< Scales the tolerance on ω.
};

/// Chooses the next starts from the front so far, and remembers what it has tried.
class GapPlanner {
 public:
  GapPlanner() = default;
  GapPlanner(const GapPlanner&) = delete;
  GapPlanner& operator=(const GapPlanner&) = delete;
  virtual ~GapPlanner() = default;

  /// `front` has two points or more, sorted by f1, and `unit` holds their values scaled to [0, 1].
  /// `room` more points are wanted. No guesses means that there is no gap left to try.
  virtual std::vector<Guess> plan(const FrontPoints& front, const Matrix& unit, Index room,
                                  const Execution& execution) = 0;
};

/// For two objectives, where the front is a curve in one or more pieces.
std::unique_ptr<GapPlanner> makeCurvePlanner();

/// For three objectives or more.
std::unique_ptr<GapPlanner> makeSurfacePlanner(std::uint64_t seed);

/// Rounds stay short enough to watch, and to stop without losing much.
inline Index mostGuessesInRound(Index points) { return std::max<Index>(256, points / 4); }

}  // namespace smop
