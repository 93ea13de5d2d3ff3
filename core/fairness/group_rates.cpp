#include "core/fairness/group_rates.h"

#include <algorithm>
#include <cmath>

#include "core/loss/group_losses.h"
#include "core/loss/signed_rows.h"

namespace smop {
namespace {

Band largerOf(const Band& a, const Band& b) {
  if (std::isnan(a.middle + b.middle)) return {};
  return {std::max(a.low, b.low), std::max(a.middle, b.middle), std::max(a.high, b.high)};
}

Band gapIn(const std::vector<GroupOutcome>& groups, Band (GroupOutcome::*rate)() const) {
  std::vector<Band> rates;
  for (const GroupOutcome& group : groups) {
    if (const Band band = (group.*rate)(); !std::isnan(band.middle)) rates.push_back(band);
  }
  Band gap = rates.size() < 2 ? Band() : Band{0, 0, 0};
  for (const Band& a : rates) {
    for (const Band& b : rates) {
      const double lead = a.middle - b.middle;
      if (&a != &b)
        gap = largerOf(gap, {lead - std::hypot(a.middle - a.low, b.high - b.middle), lead,
                             lead + std::hypot(a.high - a.middle, b.middle - b.low)});
    }
  }
  const bool lacksInterval = std::ranges::any_of(rates, [](const Band& band) { return std::isnan(band.high); });
  return lacksInterval ? Band{.middle = gap.middle} : gap;
}

Band meanLossInterval(double mean, double deviation, double rows) {
  const double half = kNormalQuantile95 * deviation / std::sqrt(rows);
  return std::isfinite(half) ? Band{std::max(mean - half, 0.0), mean, mean + half} : Band{.middle = mean};
}

/// Over all rows, of something that each group has a mean of.
template <typename Mean>
double meanOverRows(const std::vector<GroupOutcome>& groups, Mean mean) {
  double sum = 0;
  double rows = 0;
  for (const GroupOutcome& group : groups) {
    if (group.size() > 0) sum += group.size() * mean(group);
    rows += group.size();
  }
  return sum / rows;
}

/// The part of one class's rows, without the weight that the class has in the loss. Rounding cannot take it past them.
double counted(double part, const LossSums& sums, double rows) {
  return part == 0 ? 0 : std::min(part * (rows / sums.weight), rows);
}

void describeErrors(const LossSums& sums, GroupOutcome& group) {
  const double rows = group.size();
  group.meanError = sums.errors / rows;
  // Rounding can leave the spread of equal losses just below 0.
  const double spread = std::max(sums.fourthPowers / 4 - rows * group.loss * group.loss, 0.0);
  if (rows > 1) group.lossDeviation = std::sqrt(spread / (rows - 1));
}

}  // namespace

Band GroupOutcome::lossInterval() const { return meanLossInterval(loss, lossDeviation, size()); }

Band GroupOutcome::rmseInterval() const {
  const Band band = lossInterval();
  return {std::sqrt(2 * band.low), rmse(), std::sqrt(2 * band.high)};
}

bool Outcome::isRegression() const {
  return std::ranges::any_of(groups, [](const GroupOutcome& group) { return group.quantities > 0; });
}

GroupOutcome Outcome::overall() const {
  GroupOutcome all;
  for (const GroupOutcome& group : groups) {
    all = {all.positives + group.positives, all.negatives + group.negatives, all.truePositives + group.truePositives,
           all.falsePositives + group.falsePositives};
  }
  return all;
}

double Outcome::accuracy() const { return overall().accuracy().middle; }

double Outcome::balancedAccuracy() const {
  const GroupOutcome all = overall();
  return (all.truePositiveRate().middle + 1 - all.falsePositiveRate().middle) / 2;
}

double Outcome::selectionRate() const {
  return meanOverRows(groups, [](const GroupOutcome& group) { return group.selectionRate().middle; });
}

double Outcome::worstLoss() const {
  double worst = kUndefined;
  for (const GroupOutcome& group : groups) worst = std::fmax(worst, group.loss);
  return worst;
}

Band Outcome::accuracyGap() const { return gapIn(groups, &GroupOutcome::accuracy); }
Band Outcome::demographicParityGap() const { return gapIn(groups, &GroupOutcome::selectionRate); }

Band Outcome::demographicParityRatio() const {
  std::vector<Band> rates;
  for (const GroupOutcome& group : groups) {
    if (group.size() > 0) rates.push_back(group.selectionRate());
  }
  if (rates.size() < 2) return {};
  const auto [least, most] = std::ranges::minmax(rates, {}, &Band::middle);
  if (most.middle == 0) return {};
  if (least.middle == 0) return {0, 0, std::min(least.high / most.middle, 1.0)};
  const double ratio = least.middle / most.middle;
  const double down = std::hypot(std::log(least.middle / least.low), std::log(most.high / most.middle));
  const double up = std::hypot(std::log(least.high / least.middle), std::log(most.middle / most.low));
  return {ratio * std::exp(-down), ratio, std::min(ratio * std::exp(up), 1.0)};
}

Band Outcome::equalOpportunityGap() const { return gapIn(groups, &GroupOutcome::truePositiveRate); }
Band Outcome::equalisedOddsGap() const {
  return largerOf(equalOpportunityGap(), gapIn(groups, &GroupOutcome::falsePositiveRate));
}

double Outcome::rmse() const {
  return std::sqrt(2 * meanOverRows(groups, [](const GroupOutcome& group) { return group.loss; }));
}

double Outcome::rSquared() const {
  const double mean = meanOverRows(groups, [](const GroupOutcome& group) { return group.meanTarget; });
  const double variance = meanOverRows(
      groups, [mean](const GroupOutcome& group) { return group.variance + std::pow(group.meanTarget - mean, 2); });
  return variance > 0 ? 1 - std::pow(rmse(), 2) / variance : kUndefined;
}

Band Outcome::rmseGap() const { return gapIn(groups, &GroupOutcome::rmseInterval); }

std::vector<Outcome> measureOutcomes(const Examples& examples, const Scaling& scaling, const Matrix& points,
                                     const Execution& execution) {
  std::vector<Outcome> outcomes(points.cols(),
                                {std::vector<GroupOutcome>(examples.groups.size()), examples.isBalanced});
  const std::vector<Vector> xs(points.colwise().begin(), points.colwise().end());
  const auto sumOver = [&](const std::vector<Index>& rows) {
    std::vector<Prefix> prefixes;
    for (const Vector& x : xs) prefixes.push_back({&x, std::ssize(rows)});
    return SignedRows(examples, rows, scaling, Storage::Automatic, execution).sums(prefixes, Need::Values, execution);
  };
  for (Index g = 0; g < std::ssize(examples.groups); ++g) {
    const std::vector<Index> positives = examples.rowsWithLabel(g, 1);
    const std::vector<Index> negatives = examples.rowsWithLabel(g, -1);
    const std::vector<LossSums> onPositives = sumOver(positives);
    const std::vector<LossSums> onNegatives = sumOver(negatives);
    GroupOutcome rows;
    if (examples.targets.empty()) {
      rows = {examples.weightOf(positives), examples.weightOf(negatives)};
    } else {
      rows.quantities = examples.weightOf(positives);
      std::tie(rows.meanTarget, rows.variance) = targetMoments(examples, positives);
    }
    for (std::size_t p = 0; p < xs.size(); ++p) {
      GroupOutcome& group = outcomes[p].groups[g] = rows;
      group.truePositives = counted(onPositives[p].above, onPositives[p], rows.positives);
      group.falsePositives = counted(onNegatives[p].below, onNegatives[p], rows.negatives);
      group.loss = (onPositives[p].loss + onNegatives[p].loss) / (onPositives[p].weight + onNegatives[p].weight);
      if (group.quantities > 0) describeErrors(onPositives[p], group);
    }
  }
  return outcomes;
}

std::vector<Band> lossIntervals(const Examples& examples, const Scaling& scaling, const Vector& x,
                                const Execution& execution) {
  const Vector coefficients = inOriginalUnits(x, scaling);
  std::vector<Band> intervals;
  for (const std::vector<Index>& rows : examples.groups) {
    Eigen::ArrayXd losses(rows.size());
    Eigen::ArrayXd weights(rows.size());
    Eigen::ArrayXd classWeights(rows.size());
    for (Index k = 0; k < losses.size(); ++k) {
      execution.throwIfStopped();
      losses[k] = logisticLoss(examples.labels[rows[k]] * marginOf(*examples.features, rows[k], coefficients));
      weights[k] = examples.weightOf(rows[k]);
      classWeights[k] = examples.classWeightOf(examples.labels[rows[k]]);
    }
    // With weighted classes the loss is a ratio of two means, and this is its spread to first order.
    const double count = weights.sum();
    classWeights *= count / (weights * classWeights).sum();
    const double mean = (weights * classWeights * losses).sum() / count;
    const double squares = (weights * (classWeights * (losses - mean)).square()).sum();
    intervals.push_back(meanLossInterval(mean, std::sqrt(squares / (count - 1)), count));
  }
  return intervals;
}

Vector inOriginalUnits(const Vector& x, const Scaling& scaling) {
  const auto weights = x.head(x.size() - 1);
  Vector coefficients(x.size());
  coefficients << weights.cwiseProduct(scaling.factor), x[x.size() - 1] + weights.dot(scaling.offset);
  return coefficients;
}

double marginOf(const SparseRows& features, Index row, const Vector& coefficients) {
  double margin = coefficients[coefficients.size() - 1];
  features.forEachInRow(row, [&](Index j, double value) { margin += value * coefficients[j]; });
  return margin;
}

}  // namespace smop
