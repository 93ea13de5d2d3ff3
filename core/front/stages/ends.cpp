#include "core/front/stages/ends.h"

#include <algorithm>
#include <cmath>

#include "core/front/archive.h"
#include "core/front/front_builder.h"
#include "core/front/stages/axis_scan.h"
#include "core/front/stages/convexity.h"
#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// Small enough to stay beside the end, and large enough to be felt above the tolerance.
constexpr double kSlightWeight = 1e-3;

/// Before the spans are known the gradients stand in for them, so that a start on a plateau is not taken as critical.
Vector unitGradientScale(const Matrix& gradients) {
  constexpr double kFlat = 1e-12;  // Less is rounding.
  return gradients.colwise().norm().cwiseMax(kFlat).cwiseInverse().cwiseMax(1);
}

/// Within bounds the starts show how much each objective varies.
Vector unitSpreadScale(const FrontPoints& starts) {
  const Matrix values = valuesOf(starts);
  Vector scale(values.rows());
  for (Index i = 0; i < scale.size(); ++i) {
    const Band band = medianAndQuartiles({values.row(i).begin(), values.row(i).end()});
    scale[i] = std::isnormal(band.high - band.low) ? 1 / (band.high - band.low) : 1;
  }
  return scale;
}

FrontPoints descendFrom(const FrontPoints& starts, Corrector& corrector) {
  const Shape& shape = corrector.shape();
  const Index q = corrector.context().evaluator.count();
  constexpr Index kStartsForCorners = 3;
  const Vector spreadScale = unitSpreadScale(starts);
  std::vector<Descent> descents;
  for (const FrontPoint& start : starts) {
    const Vector scale = shape.isConstrained() ? spreadScale : unitGradientScale(start.gradients);
    // At a corner of a surface all objectives but one are least, and the minimiser of any one may lie far from it.
    for (Index i = 0; i < q && q > 2 && shape.isConstrained() && &start - starts.data() < kStartsForCorners; ++i) {
      descents.push_back(corrector.descentFrom(start, Scalarisation::weightedSum(scale - scale[i] * Vector::Unit(q, i)),
                                               corrector.endStrictness()));
    }
    const std::size_t first = descents.size();
    for (Index i = 0; i < q; ++i)
      descents.push_back(
          corrector.descentFrom(start, corrector.scalarisationOfEnd(i, scale[i]), corrector.endStrictness()));
    descents[first].trajectory = corrector.newTrajectory();
    if (!shape.convex && q > 1)
      descents.push_back(
          corrector.descentFrom(start, corrector.chebyshev(start.values, scale), corrector.endStrictness()));
  }
  return corrector.finish(std::move(descents));
}

/// FirstDescents that all end infeasible are caught in local minima of the violation, so this scans the axes for lower
/// ones.
std::vector<Vector> nearerToFeasible(FrontPoints ends, const SolverContext& context, Index batch) {
  constexpr Index kScanned = 4;
  const Shape& shape = context.evaluator.shape();
  const Survey violationes = [&](const std::vector<Vector>& xs) {
    Matrix totals = Matrix::Zero(1, std::ssize(xs));
    const std::vector<Evaluation> results = context.evaluator.evaluateFully(xs, Need::Values);
    for (Index p = 0; p < totals.cols(); ++p) {
      for (Index j = 0; j < results[p].constraints.size(); ++j)
        totals(0, p) += excessOf(shape.constraints[j], results[p].constraints[j]);
    }
    return totals;
  };
  std::ranges::stable_sort(ends, {},
                           [&](const FrontPoint& end) { return violationOf(shape, end.constraints, {}).excess; });
  std::vector<Box> ranges;
  for (Index j = 0; j < shape.dimension; ++j) ranges.push_back(startRange(shape, j));
  Random random(context.seed, Stream::Feasibility, batch);
  std::vector<Vector> xs;
  for (Index k = 0; k < std::min(kScanned, std::ssize(ends)); ++k) {
    const Vector& start = ends[k == 0 ? 0 : random.below(std::ssize(ends))].x;
    std::ranges::move(scanAxes(violationes, ranges, start, random), std::back_inserter(xs));
  }
  return xs;
}

/// One objective's minimiser may be exactly another's pole, and on one side of that it may be unbounded.
FrontPoints startsBesidePole(const FrontPoints& ends, Corrector& corrector) {
  constexpr double kHair = 1e-6;
  constexpr double kHuge = 1e6;
  const auto height = [](const FrontPoint& end) { return end.values.hasNaN() ? 0 : end.values.maxCoeff(); };
  const auto pole = std::ranges::max_element(ends, {}, height);
  if (pole == ends.end() || height(*pole) < kHuge) return {};
  Index objective = 0;
  pole->values.maxCoeff(&objective);
  const Vector hair = kHair * pole->x.cwiseAbs().cwiseMax(1).cwiseProduct(Vector::LinSpaced(pole->x.size(), 1, 2));
  FrontPoints beside = corrector.evaluate({pole->x - hair, pole->x + hair});
  std::erase_if(beside,
                [&](const FrontPoint& point) { return !point.values.allFinite() || point.values[objective] >= 0; });
  return beside;
}

Vector largestSpansOf(const FrontPoints& starts, const FrontPoints& ends) {
  constexpr double kHeadroom = 1000;
  const Matrix values = valuesOf(starts);
  Vector least = values.rowwise().minCoeff();
  for (const FrontPoint& end : ends) {
    if (end.values.allFinite()) least = least.cwiseMin(end.values);
  }
  const Eigen::ArrayXd ofStarts =
      values.rowwise().maxCoeff() - values.rowwise().minCoeff() + values.rowwise().minCoeff().cwiseAbs();
  const Eigen::ArrayXd withEnds = values.rowwise().maxCoeff() - least + least.cwiseAbs();
  // Where one objective gains far more than the starts showed, the others may well lose as much.
  const double growth = (ofStarts > 0).select(withEnds / ofStarts, 1).maxCoeff();
  const Vector spans = kHeadroom * std::max(1.0, growth) * withEnds;
  return (spans.array() > 0).select(spans, kInfinity);
}

Vector centreOf(const Shape& shape) {
  Vector centre(shape.dimension);
  for (Index j = 0; j < centre.size(); ++j) centre[j] = (startRange(shape, j).low + startRange(shape, j).high) / 2;
  return centre;
}

}  // namespace

FirstDescents descendFromStarts(Corrector& corrector) {
  constexpr Index kMostBatches = 6;
  const Shape& shape = corrector.shape();
  const Index count = shape.convex ? 0 : corrector.options().starts;
  const auto isAdmitted = [&](const FrontPoint& point) { return corrector.admits(point); };
  FrontPoints seen;
  FirstDescents result;
  for (Index batch = 0;
       batch < (shape.isConstrained() ? kMostBatches : 1) && std::ranges::none_of(result.ends, isAdmitted); ++batch) {
    std::vector<Vector> xs = randomStarts(corrector.context(), count, batch * count);
    if (batch == 0) xs.push_back(centreOf(shape));
    std::ranges::move(nearerToFeasible(result.ends, corrector.context(), batch), std::back_inserter(xs));
    FrontPoints starts = corrector.evaluate(std::move(xs));
    std::erase_if(starts,
                  [](const FrontPoint& start) { return !start.values.allFinite() || !start.constraints.allFinite(); });
    std::ranges::move(descendFrom(starts, corrector), std::back_inserter(result.ends));
    std::ranges::move(starts, std::back_inserter(seen));
  }
  if (shape.isConstrained() && !seen.empty()) result.largestSpans = largestSpansOf(seen, result.ends);
  std::ranges::move(descendFrom(startsBesidePole(result.ends, corrector), corrector), std::back_inserter(result.ends));
  if (!shape.convex) seen.insert(seen.end(), result.ends.begin(), result.ends.end());
  result.lookConvex = shape.convex || looksConvex(shape, seen);
  return result;
}

FrontPoints runnersUp(const FrontPoints& found) {
  constexpr Index kRunnersUp = 2;      // Each costs an evaluation on all terms.
  constexpr double kSameValue = 1e-9;  // Descents that end at one minimiser differ by less, relatively.
  FrontPoints chosen;
  for (Index i = 0; !found.empty() && i < found.front().values.size(); ++i) {
    std::vector<const FrontPoint*> ends;
    for (const FrontPoint& point : found) {
      if (point.support == Support().set(i) && point.values.allFinite()) ends.push_back(&point);
    }
    std::ranges::stable_sort(ends, {}, [i](const FrontPoint* end) { return end->values[i]; });
    const auto copies = std::ranges::unique(ends, [i](const FrontPoint* a, const FrontPoint* b) {
      return std::abs(b->values[i] - a->values[i]) <= kSameValue * std::abs(a->values[i]);
    });
    ends.erase(copies.begin(), copies.end());
    for (Index rank = 1; rank <= kRunnersUp && rank < std::ssize(ends); ++rank) chosen.push_back(*ends[rank]);
  }
  return chosen;
}

std::shared_ptr<Trajectory> trajectoryToFirstEnd(const FrontPoints& found) {
  const auto best = std::ranges::min_element(found, {}, [](const FrontPoint& point) {
    return point.trajectory && point.values.allFinite() ? point.values[0] : kInfinity;
  });
  return best == found.end() ? nullptr : best->trajectory;
}

FrontPoints EndPolisher::polish(const ScaledFront& front, Corrector& corrector) {
  const SolverContext& context = corrector.context();
  const Vector scale = corrector.scaleOf(front);
  // Tolerances are shares of the spans here, and weakly dominated ends may have made those far too large.
  constexpr double kShrinking = 4;
  if (corrector.shape().isConstrained() &&
      (scale_.size() == 0 || (scale.array() > kShrinking * scale_.array()).any())) {
    scale_ = scale_.size() == 0 ? scale : scale_.cwiseMax(scale);
    polished_.clear();
  }
  const double radius = context.options.trustRegion.radius;
  const double tolerance = corrector.endStrictness() * corrector.options().tolerance;
  std::vector<Descent> descents;
  std::vector<Scalarisation> alone;
  for (Index i = 0; i < scale.size(); ++i) {
    const auto best =
        std::ranges::min_element(front.points, {}, [i](const FrontPoint& point) { return point.values[i]; });
    const Shape& shape = corrector.shape();
    const bool isUnique = shape.convex && (best->support == Support().set(i) || (shape.tieBreak > 0 && i > 0));
    if (isUnique || !polished_.emplace(i, best->id).second) continue;
    const Vector weights = scale[i] * Vector::Unit(scale.size(), i);
    descents.push_back({.x = best->x,
                        .scalarisation = Scalarisation::weightedSum(weights + kSlightWeight * scale),
                        .radius = radius,
                        .tolerance = tolerance,
                        .usesAllTerms = true,
                        .trajectory = best->trajectory});
    alone.push_back(Scalarisation::weightedSum(weights));
  }
  corrector.run(descents);
  std::vector<Vector> halfway;
  for (std::size_t k = 0; k < descents.size(); ++k) {
    halfway.push_back(descents[k].x);
    descents[k] = {.x = std::move(descents[k].x),
                   .scalarisation = alone[k],
                   .radius = radius,
                   .tolerance = tolerance,
                   .usesAllTerms = true,
                   .cache = std::move(descents[k].cache),
                   .trajectory = std::move(descents[k].trajectory)};
  }
  FrontPoints ends = corrector.finish(std::move(descents));
  // An end at an asymptote will be dropped, so the point that the slight weight gave stands in for it.
  for (std::size_t k = 0; k < halfway.size() && corrector.shape().isConstrained(); ++k) {
    if ((ends[k].values - front.points.front().values).cwiseProduct(scale).maxCoeff() < 1 / kLeastTradeOff) continue;
    const Support support = ends[k].support;
    ends[k] = std::move(corrector.evaluate({halfway[k]}).front());
    ends[k].support = support;
  }
  for (const FrontPoint& end : ends) {
    for (Index i = 0; i < scale.size(); ++i) {
      if (end.support[i]) polished_.emplace(i, end.id);
    }
  }
  return ends;
}

}  // namespace smop
