#include "core/fairness/group_rates.h"

#include <algorithm>
#include <cmath>

#include "core/loss/signed_rows.h"

namespace smop {
namespace {

double gapIn(const std::vector<GroupOutcome>& groups, Band (GroupOutcome::*rate)() const) {
  std::vector<double> rates;
  for (const GroupOutcome& group : groups) {
    if (const double value = (group.*rate)().middle; !std::isnan(value)) rates.push_back(value);
  }
  return rates.size() < 2 ? kUndefined : std::ranges::max(rates) - std::ranges::min(rates);
}

std::vector<Index> rowsWithLabel(const Examples& examples, std::vector<Index> rows, int label) {
  std::erase_if(rows, [&](Index row) { return examples.labels[row] != label; });
  return rows;
}

}  // namespace

double Outcome::accuracy() const {
  double correct = 0;
  double size = 0;
  for (const GroupOutcome& group : groups) {
    correct += group.correct();
    size += group.size();
  }
  return correct / size;
}

double Outcome::worstLoss() const {
  double worst = kUndefined;
  for (const GroupOutcome& group : groups) worst = std::fmax(worst, group.loss);
  return worst;
}

double Outcome::accuracyGap() const { return gapIn(groups, &GroupOutcome::accuracy); }
double Outcome::demographicParityGap() const { return gapIn(groups, &GroupOutcome::selectionRate); }
double Outcome::equalOpportunityGap() const { return gapIn(groups, &GroupOutcome::truePositiveRate); }

double Outcome::equalisedOddsGap() const {
  return std::fmax(equalOpportunityGap(), gapIn(groups, &GroupOutcome::falsePositiveRate));
}

std::vector<Outcome> measureOutcomes(const Examples& examples, const Scaling& scaling, const Matrix& points,
                                     const Execution& execution) {
  std::vector<Outcome> outcomes(points.cols(), {std::vector<GroupOutcome>(examples.groups.size())});
  const std::vector<Vector> xs(points.colwise().begin(), points.colwise().end());
  const auto sumOver = [&](const std::vector<Index>& rows) {
    std::vector<Prefix> prefixes;
    for (const Vector& x : xs) prefixes.push_back({&x, std::ssize(rows)});
    return SignedRows(examples, rows, scaling, Storage::Automatic, execution).sums(prefixes, Need::Values, execution);
  };
  for (std::size_t g = 0; g < examples.groups.size(); ++g) {
    const std::vector<Index> positives = rowsWithLabel(examples, examples.groups[g], 1);
    const std::vector<Index> negatives = rowsWithLabel(examples, examples.groups[g], -1);
    const std::vector<LossSums> onPositives = sumOver(positives);
    const std::vector<LossSums> onNegatives = sumOver(negatives);
    for (std::size_t p = 0; p < xs.size(); ++p) {
      GroupOutcome& group = outcomes[p].groups[g];
      group.positives = static_cast<double>(positives.size());
      group.negatives = static_cast<double>(negatives.size());
      group.truePositives = onPositives[p].above;
      group.falsePositives = onNegatives[p].below;
      group.loss = (onPositives[p].loss + onNegatives[p].loss) / group.size();
    }
  }
  return outcomes;
}

std::vector<Band> lossIntervals(const Examples& examples, const Scaling& scaling, const Vector& x,
                                const Execution& execution) {
  const Vector coefficients = inOriginalUnits(x, scaling);
  std::vector<Band> intervals;
  for (const std::vector<Index>& rows : examples.groups) {
    std::vector<double> losses;
    for (const Index row : rows) {
      execution.throwIfStopped();
      const double z = examples.labels[row] * marginOf(*examples.features, row, coefficients);
      losses.push_back(std::max(-z, 0.0) + std::log1p(std::exp(-std::abs(z))));
    }
    const auto [mean, deviation] = moments(std::move(losses));
    const double half = kNormalQuantile95 * deviation / std::sqrt(static_cast<double>(rows.size()));
    intervals.push_back({std::max(mean - half, 0.0), mean, mean + half});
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
