#include "core/front/stages/screening.h"

#include <algorithm>
#include <queue>

#include "core/problem/feasibility.h"

namespace smop {

Screening::Screening(const SolverContext& context, const ScaledFront& front, const Matrix& covered, Vector scale,
                     double leastGain)
    : context_(context), front_(front), scale_(std::move(scale)), covered_(covered), leastGain_(leastGain) {
  for (Index j = 0; j < context.evaluator.dimension(); ++j) {
    Box& range = ranges_.emplace_back(startRange(context.evaluator.shape(), j));
    for (const FrontPoint& point : front.points)
      range = {std::min(range.low, point.x[j]), std::max(range.high, point.x[j])};
  }
}

Matrix Screening::look(std::vector<Vector> xs) {
  const Evaluator& evaluator = context_.evaluator;
  for (Vector& x : xs) x = confined(evaluator.shape(), std::move(x));
  const std::vector<Evaluation> results = evaluator.evaluateFully(xs, Need::Values);
  Matrix places = Matrix::Constant(evaluator.count(), std::ssize(xs), kInfinity);
  Vector gains = Vector::Zero(places.cols());
  context_.execution().forEachRun(places.cols(), [&](Index first, Index end) {
    for (Index p = first; p < end; ++p) {
      if (!results[p].values.allFinite() || !isFeasible(evaluator.shape(), results[p])) continue;
      places.col(p) = unitOf(results[p].values);
      if (places.col(p).allFinite() && covered_.fallsShortOf(places.col(p), leastGain_)) gains[p] = 1;
    }
  });
  for (Index p = 0; p < places.cols(); ++p) {
    if (gains[p] == 0) continue;
    finds_.push_back(std::move(xs[p]));
    placesOfFinds_.emplace_back(places.col(p));
  }
  return places;
}

std::vector<Index> Screening::choose(const std::vector<Vector>& places, Index most) const {
  std::priority_queue<std::pair<double, Index>> best;
  for (Index k = 0; k < std::ssize(places); ++k) {
    if (places[k].allFinite()) best.emplace(covered_.shortfallFrom(places[k]), k);
  }

  PointTree taken(Matrix(scale_.size(), 0));
  std::vector<Index> chosen;
  while (!best.empty() && best.top().first > leastGain_ && std::ssize(chosen) < most) {
    const auto [gain, k] = best.top();
    best.pop();
    if (const double left = taken.shortfallFrom(places[k]); left < gain) {
      best.emplace(left, k);
    } else {
      taken.add(places[k]);
      chosen.push_back(k);
    }
  }
  return chosen;
}

std::vector<Vector> Screening::bestFinds(Index most) const {
  std::vector<Vector> xs;
  for (const Index k : choose(placesOfFinds_, most)) xs.push_back(finds_[k]);
  return xs;
}

std::vector<Index> Screening::gainsAmong(const FrontPoints& points) const {
  std::vector<Vector> places;
  for (const FrontPoint& point : points) places.push_back(unitOf(point.values));
  return choose(places, std::ssize(places));
}

}  // namespace smop
