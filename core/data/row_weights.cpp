#include "core/data/row_weights.h"

#include <cmath>

namespace smop {

std::vector<double> checkedWeights(const Column& column, const std::vector<std::int8_t>& labels, const DataFile& file) {
  // Past these, squares overflow or vanish, and a sum is no longer a count.
  constexpr double kLargest = 1e10;
  constexpr double kSmallest = 1e-100;
  std::vector<double> weights = column.values();
  for (Index row = 0; row < std::ssize(weights); ++row) {
    const double weight = weights[row];
    if (labels[row] == 0 || weight == 0 || (weight >= kSmallest && weight <= kLargest)) continue;
    refuse(file.path, file.line(row),
           "the weight in column " + inQuotes(column.name) + " is " +
               (std::isnan(weight) ? "missing or no number" : exactText(weight)) + ", but must be 0, or from " +
               exactText(kSmallest) + " to " + exactText(kLargest) + ".");
  }
  return weights;
}

std::string settleWeights(Examples& examples) {
  double sum = 0;
  double squares = 0;
  bool areWhole = true;
  for (const Index row : examples.allRows()) {
    const double weight = examples.weights[row];
    sum += weight;
    squares += weight * weight;
    areWhole = areWhole && weight == std::floor(weight);
  }
  if (areWhole) {
    return "Each row counts as many times as its weight, which makes " + countText(std::llround(sum), "row") +
           ". If the weights are a survey's, the intervals are too narrow: divide them by their mean.";
  }
  for (double& weight : examples.weights) weight *= sum / squares;
  return "The weights are not whole, so the intervals take the " + countText(examples.count(), "row") +
         " to be worth " + countText(std::llround(sum * sum / squares)) + " of equal weight.";
}

std::array<double, 2> balancingWeights(const Examples& examples) {
  std::array<double, 2> weights{};
  for (const Index row : examples.allRows()) weights[examples.labels[row] > 0 ? 1 : 0] += examples.weightOf(row);
  const double half = (weights[0] + weights[1]) / 2;
  return {half / weights[0], half / weights[1]};
}

}  // namespace smop
