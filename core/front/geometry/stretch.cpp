#include "core/front/geometry/stretch.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"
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

Stretch::Stretch(const Shape& shape, const ScaledFront& front, Index first, Index last, Index mostNodes)
    : shape_(shape), constraints_(shape, front.points[first], front.points[last]) {
  std::vector<double> candidates = placesBetween(front, first, last);
  for (Index p = first + 1; p < last; ++p) {
    if (front.points[p].gradients.size() == 0 || !evaluationOf(front.points[p]).isFinite()) candidates[p - first] = 0;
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

Vector Stretch::xAt(double place) const { return confined(shape_, nodes_ * curve_.at(place)); }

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
          .tangent = swings ? chord : Vector(xAt(place + kHair) - xAt(place - kHair)),
          .mayBecomeNode = true};
}

Evaluation Stretch::fitAt(double place) const {
  const Index n = nodes_.rows();
  const Index m = std::ssize(shape_.constraints);
  const Vector fitted = samples_ * fit_.at(place);
  Evaluation at{fitted.head(2), fitted.segment(2, 2 * n).reshaped(n, 2), -constraints_.units(), Matrix::Zero(n, m),
                constraints_.units()};
  for (Index row = 2 + 2 * n; const Index k : constraints_.fitted()) {
    at.constraints[k] = fitted[row];
    at.normals.col(k) = fitted.segment(row + 1, n);
    row += 1 + n;
  }
  return at;
}

FrontPoint Stretch::pointAt(double place, const FitUnits& units) const {
  const Vector x = xAt(place);
  Evaluation at = fitAt(place);
  FrontPoint point{.x = confined(shape_, x + constraints_.projection(x, at, units.lengths)),
                   .values = {},
                   .support = kBothObjectives,
                   .isFitted = true};
  point.values = at.values + at.gradients.transpose() * (point.x - x);
  at.constraints += at.normals.transpose() * (point.x - x);
  measureStationarity(point, shape_, at);
  point.constraints = std::move(at.constraints);
  point.units = std::move(at.units);
  return point;
}

double Stretch::errorAt(double place, const FrontPoint& evaluated, const Vector& span) const {
  // Steeper gradients than this have fewer digits after the point than an absolute accuracy needs.
  constexpr double kSteepest = 100;
  const Evaluation fitted = fitAt(place);
  // The vector whose length is ω: two lengths might agree by chance.
  const Vector change =
      constraints_.residualOf(evaluated.x, fitted) - constraints_.residualOf(evaluated.x, evaluationOf(evaluated));
  const double inOmega = change.norm() / std::max(1.0, evaluated.gradients.norm() / kSteepest);
  const double inValues = (fitted.values - evaluated.values).cwiseQuotient(span).cwiseAbs().maxCoeff();
  if (!fitted.isFinite() || !std::isfinite(inOmega + inValues)) return kInfinity;
  return std::max(shape_.isSmoothed ? inValues / kFitAccuracyWhenSmoothed : std::max(inOmega, inValues) / kFitAccuracy,
                  constraints_.errorOf(fitted.constraints, evaluated.constraints));
}

void Stretch::addSample(double place, const FrontPoint& evaluated) {
  const Index n = evaluated.x.size();
  samples_.conservativeResize((1 + n) * (2 + std::ssize(constraints_.fitted())), sampleCount() + 1);
  auto sample = samples_.col(sampleCount() - 1);
  sample.head(2 + 2 * n) << evaluated.values, evaluated.gradients.reshaped();
  for (Index row = 2 + 2 * n; const Index k : constraints_.fitted()) {
    sample.segment(row, 1 + n) << evaluated.constraints[k], evaluated.normals.col(k);
    row += 1 + n;
  }
  std::vector<double> places = fit_.nodes();
  places.push_back(place);
  fit_ = LagrangeBasis(std::move(places));
}

std::vector<double> Stretch::evenPlaces(Index parts, const ScaledFront& front) const {
  // Straight lines between this many positions are true to far less than a part.
  const std::vector<double>& table = fineGrid();
  std::vector<double> positions;
  for (const double place : table) positions.push_back(front.positionOf(samples_.topRows(2) * fit_.at(place)));
  // Fitted values within the accuracy of each other may be in either order.
  const auto turnsBack = [](double before, double after) { return !(after > before - kFitAccuracy); };
  if (std::ranges::adjacent_find(positions, turnsBack) != positions.end()) return {};
  std::vector<double> places;
  Index right = 1;
  for (Index part = 1; part < parts; ++part) {
    const double share = static_cast<double>(part) / static_cast<double>(parts);

    const double position = std::lerp(positions.front(), positions.back(), share);
    while (right + 1 < std::ssize(table) && positions[right] < position) ++right;
    places.push_back(std::lerp(table[right - 1], table[right],
                               (position - positions[right - 1]) / (positions[right] - positions[right - 1])));
  }
  return places;
}

std::optional<FrontPoints> Stretch::checkedPoints(const std::vector<double>& places, const FitUnits& units,
                                                  const Vector& span, const Evaluator& evaluator) const {
  // One term is rougher than the mean, so its polynomial has a higher degree. What that can follow is still too wide
  // for the samples to have missed.
  constexpr Index kTermNodes = 48;
  constexpr double kTermMargin = 0.05;  // The samples are fewer, and miss a kink by more.

  const LagrangeBasis basis(chebyshevPoints(kTermNodes));
  const Index count = std::ssize(places);
  FrontPoints points(count + kTermNodes);
  evaluator.execution().forEachRun(std::ssize(points), [&](Index first, Index end) {
    for (Index p = first; p < end; ++p) points[p] = pointAt(p < count ? places[p] : basis.nodes()[p - count], units);
  });
  std::vector<Query> queries;
  for (const FrontPoint& point : points) queries.push_back({&point.x, {1, 1}});
  const std::vector<Evaluation> results = evaluator.evaluate(queries, Need::Values);
  Matrix terms(evaluator.functionCount(), std::ssize(points));
  for (Index p = 0; p < terms.cols(); ++p) {
    terms.col(p).head(2) = results[p].values;
    terms.col(p).tail(terms.rows() - 2) = results[p].constraints;
  }
  points.resize(count);

  Vector allowed = Extent::of(terms.rightCols(kTermNodes)).span;
  allowed.head(2) = allowed.head(2).cwiseMax(span);
  for (Index k = 0; k < std::ssize(shape_.constraints); ++k) {
    const bool isExact = shape_.constraints[k].terms == 1;
    allowed[2 + k] = isExact ? kInfinity : std::max(allowed[2 + k], constraints_.units()[k]);
    for (Index p = 0; p < count && isExact; ++p) points[p].constraints[k] = terms(2 + k, p);
  }
  allowed *= kTermMargin * kFitAccuracy;
  for (Index p = 0; p < count; ++p) {
    const Vector error = terms.rightCols(kTermNodes) * basis.at(places[p]) - terms.col(p);
    if (!(shape_.isSmoothed || (error.array().abs() <= allowed.array()).all()) || !isFeasible(shape_, points[p]))
      return std::nullopt;
  }
  return points;
}

}  // namespace smop
