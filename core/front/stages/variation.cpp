#include "core/front/stages/variation.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

enum class Change : std::uint8_t { Redraw, Nudge, ToEnd, Cross, Differ, Mirror, Count };

/// One variable in half of the cases, two in a quarter, and so on; sometimes all.
std::vector<Index> someVariables(Index dimension, Random& random) {
  constexpr Index kOddsAgainstAll = 5;
  if (random.below(kOddsAgainstAll) == 0) return indices(dimension);
  std::vector<Index> chosen{random.below(dimension)};
  while (random.below(2) == 0) chosen.push_back(random.below(dimension));
  return chosen;
}

const Vector& anyOf(const FrontPoints& points, Random& random) { return points[random.below(std::ssize(points))].x; }

double nudged(double x, const Box& range, double share, bool byMagnitude) {
  return byMagnitude && spansMagnitudes(range) ? x * std::pow(range.high / range.low, share)
                                               : x + share * (range.high - range.low);
}

}  // namespace

Vector Variation::of(const Vector& parent, Random& random) const {
  const auto change = static_cast<Change>(random.below(static_cast<Index>(Change::Count)));
  // Local minima often repeat at equal steps, whichever way those run.
  if (change == Change::Mirror && !nearMisses.empty()) {
    const Vector& from = anyOf(nearMisses, random);
    return parent + anyOf(random.below(2) == 0 ? nearMisses : front, random) - from;
  }
  const Vector& first = anyOf(front, random);
  const Vector& second = anyOf(front, random);
  const bool byMagnitude = random.below(2) == 0;
  const double reach = std::pow(10, -random.uniform(0.5, 2.5));
  const double stride = std::pow(10, -random.uniform(0, 1.5));
  Vector x = parent;
  for (const Index j : someVariables(x.size(), random)) {
    switch (change) {
      case Change::Redraw:
        x[j] = valueAtShare(ranges[j], random.uniform(), byMagnitude);
        break;
      case Change::Nudge:
        x[j] = nudged(x[j], ranges[j], reach * random.normal(), byMagnitude);
        break;
      case Change::ToEnd:
        x[j] = random.below(2) == 0 ? ranges[j].low : ranges[j].high;
        break;
      case Change::Cross:
        x[j] = first[j];
        break;
      default:
        x[j] += stride * (first[j] - second[j]);
    }
  }
  return x;
}

Vector Variation::hopFrom(const Vector& parent, Random& random) const {
  const bool byMagnitude = random.below(2) == 0;
  const double reach = std::pow(10, -random.uniform(0.5, 2));
  Vector x = parent;
  for (Index j = 0; j < x.size(); ++j) x[j] = nudged(x[j], ranges[j], reach * random.normal(), byMagnitude);
  return x;
}

}  // namespace smop
