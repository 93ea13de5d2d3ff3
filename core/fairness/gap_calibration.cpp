#include "core/fairness/gap_calibration.h"

#include <algorithm>

#include "core/fairness/group_rates.h"
#include "core/methods/plan.h"
#include "core/solver/batch.h"
#include "core/solver/sampling.h"

namespace smop {
namespace {

/// A narrower τ follows the real rates better, but may cost accuracy, and makes the front rougher.
constexpr double kWidest = 1;
constexpr double kNarrowest = 0.1;
constexpr double kClosedGap = 0.002;
/// With few rows the rates move in steps, and a narrower τ is not worth trying for less than this.
constexpr double kFairGap = 0.01;
constexpr int kMostCorrections = 14;

struct GapCalibration {
  GapSmoothing smoothing;
  double finalGap = kInfinity;  ///< The real one, at the fair end.
};

double gapOf(const Matrix& rates) { return (rates.colwise().maxCoeff() - rates.colwise().minCoeff()).maxCoeff(); }

/// Minimises weighted sums one after another, each from the last one's minimiser and with its Hessians.
class Descender {
 public:
  Descender(const Objectives& objectives, const Execution& execution)
      : account_(execution),
        context_(planDescents({Method::named("dmop"), {objectives, account_}, SolverOptions::secondOrder()},
                              hessianSample(objectives))) {}

  Vector minimise(Vector x, double weightOfGap) {
    constexpr double kTolerance = 2e-5;
    constexpr Index kMostIterations = 100;
    Descent descent{.x = std::move(x),
                    .scalarisation = Scalarisation::weightedSum(Eigen::Vector2d(1, weightOfGap)),
                    .tolerance = kTolerance};

    runDescents(context_, std::span(&descent, 1), kMostIterations);
    return descent.x;
  }

 private:
  static Sizes hessianSample(const Objectives& objectives) {
    Sizes sizes = objectives.shape().termCounts;
    for (Index& size : sizes) size = sharedHessianSampleSize(1, size, objectives.dimension());
    return sizes;
  }

  Account account_;

  SolverContext context_;
};

/// Moves each group's offset by what its real rate is still off. A step that does not help is followed by shorter ones.
GapCalibration calibrateAt(double width, GapObjectives& objectives, Vector x, const Execution& execution) {
  Descender descender(objectives, execution);
  GapSmoothing smoothing{width, Vector::Zero(objectives.countedRates(x, execution).size())};
  GapCalibration best{smoothing};
  Vector lastMiss = smoothing.offsets;
  Eigen::ArrayXd strides = Eigen::ArrayXd::Ones(lastMiss.size());
  for (int k = 0; k < kMostCorrections && best.finalGap > kClosedGap; ++k) {
    objectives.setSmoothing(smoothing);
    x = descender.minimise(std::move(x), 1 / kShareOfLossAtFairEnd);
    const Matrix rates = objectives.countedRates(x, execution);
    if (gapOf(rates) < best.finalGap) best = {smoothing, gapOf(rates)};
    const Vector miss = (rates.rowwise() - rates.colwise().mean()).reshaped();
    constexpr double kAfterOvershoot = 0.5;
    strides = (miss.array() * lastMiss.array() < 0).select(kAfterOvershoot * strides, strides);
    smoothing.offsets.array() -= strides * miss.array();
    lastMiss = miss;
  }
  return best;
}

/// With half the typical margin for τ, a typical row counts as 0.88 of its answer. As in density estimation, few rows
/// need more smoothing, by the fifth root of their number.
double firstWidth(const Dataset& data, TradeOff tradeOff, const Vector& pooled) {
  const Vector coefficients = inOriginalUnits(pooled, data.scaling);
  std::vector<Weighted> margins;
  for (const auto& rows : data.training.groups) {
    for (const Index row : rows) {
      if (tradeOff != TradeOff::Opportunity || data.training.labels[row] > 0)
        margins.push_back(
            {std::abs(marginOf(*data.training.features, row, coefficients)), data.training.weightOf(row)});
    }
  }
  const auto fewest = static_cast<double>(thinnestRate(data, tradeOff).rows);
  return std::clamp(weightedMedian(std::move(margins)) * std::max(0.5, 2 * std::pow(fewest, -0.2)), kNarrowest,
                    kWidest);
}

}  // namespace

ThinnestRate thinnestRate(const Dataset& data, TradeOff tradeOff) {
  const Examples& training = data.training;
  ThinnestRate thinnest{0, std::numeric_limits<Index>::max()};
  for (Index g = 0; g < std::ssize(data.groupNames); ++g) {
    const auto rowsOf = [&](int label) {
      return static_cast<Index>(std::ceil(training.weightOf(training.rowsWithLabel(g, label))));
    };
    const Index positives = rowsOf(1);
    const Index negatives = rowsOf(-1);
    const Index rows = tradeOff == TradeOff::Parity ? positives + negatives
                       : tradeOff == TradeOff::Odds ? std::min(positives, negatives)
                                                    : positives;
    if (rows <= thinnest.rows) thinnest = {g, rows};
  }
  return thinnest;
}

GapSmoothing calibrateGap(const Dataset& data, TradeOff tradeOff, GapObjectives& objectives,
                          const Execution& execution) {
  constexpr int kMostHalvings = 2;
  constexpr double kClearlyLess = 0.75;
  const Vector pooled = Descender(objectives, execution).minimise(Vector::Zero(objectives.dimension()), 0);
  const double width = firstWidth(data, tradeOff, pooled);
  GapCalibration best = calibrateAt(width, objectives, pooled, execution);
  for (int halvings = 1; halvings <= kMostHalvings && best.finalGap > kFairGap; ++halvings) {
    GapCalibration found = calibrateAt(std::ldexp(width, -halvings), objectives, pooled, execution);
    if (found.finalGap < kClearlyLess * best.finalGap) best = std::move(found);
  }
  return best.smoothing;
}

}  // namespace smop
