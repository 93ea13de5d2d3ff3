#include "core/front/geometry/stretch.h"

#include <algorithm>
#include <cmath>

#include "core/solver/stationarity.h"

namespace smop {

// The place is measured along the chord in x. Position would be a poor measure near an end, where f hardly changes.
std::vector<double> placesBetween(const ScaledFront& front, Index first, Index last) {
  const Vector chord = front.points[last].x - front.points[first].x;
  std::vector<double> places{0};
  for (Index p = first + 1; p < last; ++p)
    places.push_back((front.points[p].x - front.points[first].x).dot(chord) / chord.squaredNorm());
  places.push_back(1);
  return places;
}

Stretch::Stretch(const ScaledFront& front, Index first, Index last, Index mostNodes) {
  std::vector<double> candidates = placesBetween(front, first, last);
  for (Index p = first + 1; p < last; ++p) {
    if (front.points[p].gradients.size() == 0 || !front.points[p].gradients.allFinite()) candidates[p - first] = 0;
  }
  std::vector<Index> chosen = stableNodes(candidates, mostNodes);
  std::ranges::sort(chosen, {}, [&](Index k) { return candidates[k]; });
  nodes_.resize(front.points[first].x.size(), std::ssize(chosen));
  for (const Index k : chosen) {
    const FrontPoint& node = front.points[first + k];
    nodes_.col(sampleCount()) = node.x;
    addSample(candidates[k], node);
  }
  curve_ = fit_;
}

Guess Stretch::guessAt(double place) const {
  const std::vector<double>& places = curve_.nodes();
  const Index right = std::clamp<Index>(std::ranges::upper_bound(places, place) - places.begin(), 1, nodes_.cols() - 1);
  const Vector chord = nodes_.col(right) - nodes_.col(right - 1);
  const Vector straight =
      nodes_.col(right - 1) + (place - places[right - 1]) / (places[right] - places[right - 1]) * chord;
  const Vector curved = xAt(place);
  const bool swings = !((curved - straight).norm() < chord.norm() / 2);
  constexpr double kHair = 1e-4;  // For the tangent, which need only be rough.
  return {.x = swings ? straight : curved,
          .aim = {},
          .support = kBothObjectives,
          .radius = chord.norm(),
          .strictness = kNodeStrictness,
          .tangent = swings ? chord : Vector(xAt(place + kHair) - xAt(place - kHair))};
}

FrontPoint Stretch::pointAt(double place) const {
  const Vector fitted = samples_ * fit_.at(place);
  Matrix gradients = fitted.tail(2 * nodes_.rows()).reshaped(nodes_.rows(), 2);
  const double omega = stationarity(gradients).omega;
  return {xAt(place), fitted.head(2), omega, 0, kBothObjectives, std::move(gradients)};
}

Vector Stretch::valuesAt(double place) const { return samples_.topRows(2) * fit_.at(place); }

std::vector<Matrix> Stretch::estimateGradients(const std::vector<double>& places, const Evaluator& sample) const {
  std::vector<Vector> xs;
  for (const double place : fit_.nodes()) xs.push_back(xAt(place));
  for (const double place : places) xs.push_back(xAt(place));
  const std::vector<Evaluation> sampled = sample.evaluateFully(xs, Need::Gradients);
  Matrix differences = samples_.bottomRows(2 * nodes_.rows());
  for (Index k = 0; k < sampleCount(); ++k) differences.col(k) -= sampled[k].gradients.reshaped();
  std::vector<Matrix> estimates;
  for (Index k = 0; k < std::ssize(places); ++k) {
    const Vector difference = differences * fit_.at(places[k]);
    estimates.emplace_back(sampled[sampleCount() + k].gradients + difference.reshaped(nodes_.rows(), 2));
  }
  return estimates;
}

double Stretch::errorAt(double place, const FrontPoint& evaluated, const Vector& span) const {
  const FrontPoint fitted = pointAt(place);
  // The vector whose length is ω: two lengths might agree by chance.
  const double inOmega = (stationarity(fitted.gradients).shortest - stationarity(evaluated.gradients).shortest).norm();
  const double inValues = (fitted.values - evaluated.values).cwiseQuotient(span).cwiseAbs().maxCoeff();
  return std::isfinite(inOmega + inValues + fitted.omega) ? std::max(inOmega, inValues) / kFitAccuracy : kInfinity;
}

void Stretch::addSample(double place, const FrontPoint& evaluated) {
  samples_.conservativeResize(2 + evaluated.gradients.size(), sampleCount() + 1);
  samples_.rightCols(1) << evaluated.values, evaluated.gradients.reshaped();
  std::vector<double> places = fit_.nodes();
  places.push_back(place);
  fit_ = LagrangeBasis(std::move(places));
}

std::vector<double> Stretch::evenPlaces(Index parts, const ScaledFront& front) const {
  // Straight lines between this many positions are true to far less than a part.
  constexpr Index kTableSize = 257;
  static const std::vector<double> table = chebyshevPoints(kTableSize);
  std::vector<double> positions;
  for (const double place : table) positions.push_back(front.positionOf(valuesAt(place)));
  // Fitted values within the accuracy of each other may be in either order.
  const auto turnsBack = [](double before, double after) { return !(after > before - kFitAccuracy); };
  if (std::ranges::adjacent_find(positions, turnsBack) != positions.end()) return {};
  std::vector<double> places;
  Index right = 1;
  for (Index part = 1; part < parts; ++part) {
    const double share = static_cast<double>(part) / static_cast<double>(parts);

    const double position = std::lerp(positions.front(), positions.back(), share);
    while (right + 1 < kTableSize && positions[right] < position) ++right;
    places.push_back(std::lerp(table[right - 1], table[right],
                               (position - positions[right - 1]) / (positions[right] - positions[right - 1])));
  }
  return places;
}

bool Stretch::looksSmoothAt(const std::vector<double>& places, const FrontPoints& points, const Vector& span,
                            const Evaluator& evaluator) const {
  // One term is rougher than the mean, so its polynomial has a higher degree. What that can follow is still too wide
  // for the samples to have missed.
  constexpr Index kTermNodes = 48;
  constexpr double kTermMargin = 0.05;  // The samples are fewer, and miss a kink by more.
  const LagrangeBasis basis(chebyshevPoints(kTermNodes));
  std::vector<Vector> xs;
  for (const double place : basis.nodes()) xs.push_back(xAt(place));
  std::vector<Query> queries;
  for (const Vector& x : xs) queries.push_back({&x, {1, 1}});
  for (const FrontPoint& point : points) queries.push_back({&point.x, {1, 1}});
  const std::vector<Evaluation> terms = evaluator.evaluate(queries, Need::Values);

  Matrix atNodes(2, kTermNodes);
  for (Index k = 0; k < kTermNodes; ++k) atNodes.col(k) = terms[k].values;
  const Vector allowed = kTermMargin * kFitAccuracy * span.cwiseMax(Extent::of(atNodes).span);
  for (std::size_t k = 0; k < places.size(); ++k) {
    const Vector error = atNodes * basis.at(places[k]) - terms[kTermNodes + k].values;
    if (!(error.array().abs() <= allowed.array()).all()) return false;
  }
  return true;
}

}  // namespace smop
