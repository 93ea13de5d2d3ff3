#pragma once

#include <cmath>
#include <vector>

#include <string>
#include "core/base/execution.h"
#include "core/base/statistics.h"
#include "core/data/dataset.h"

namespace smop {

/// How a model does on one group. It predicts the positive class where its margin is above 0, and a quantity as the
/// margin.
struct GroupOutcome {
  double positives = 0;
  double negatives = 0;
  double truePositives = 0;
  double falsePositives = 0;
  double loss = kUndefined;  ///< The mean loss, without the ridge term.

  // For a label that is a quantity, in place of the four counts.
  double quantities = 0;
  double meanError = kUndefined;  ///< Of prediction minus target.
  double meanTarget = kUndefined;
  double variance = kUndefined;       ///< Of the target.
  double lossDeviation = kUndefined;  ///< The standard deviation of the rows' losses.

  double size() const { return positives + negatives + quantities; }
  double rmse() const { return std::sqrt(2 * loss); }
  /// The 95% normal interval; only the middle for one row, or for a label with classes.
  Band lossInterval() const;
  Band rmseInterval() const;
  double rSquared() const { return variance > 0 ? 1 - 2 * loss / variance : kUndefined; }
  double correct() const { return truePositives + negatives - falsePositives; }

  // Each with its 95% Wilson interval; undefined when there are no rows to count.
  Band accuracy() const { return wilsonInterval(correct(), size()); }
  Band truePositiveRate() const { return wilsonInterval(truePositives, positives); }
  Band falsePositiveRate() const { return wilsonInterval(falsePositives, negatives); }
  Band selectionRate() const { return wilsonInterval(truePositives + falsePositives, size()); }
};

/// How a model does on each group. A gap is the largest difference between two groups that have rows to count for
/// its rate or RMSE. Its 95% interval is Newcombe's, over all pairs.
struct Outcome {
  std::vector<GroupOutcome> groups;
  bool isBalanced = false;  ///< The model was asked to weigh both classes the same.

  bool isRegression() const;
  double worstLoss() const;

  /// The four counts of all groups together.
  GroupOutcome overall() const;
  double accuracy() const;
  /// The mean of the two classes' accuracies.
  double balancedAccuracy() const;
  /// The accuracy that the model was asked for.
  double merit() const { return isBalanced ? balancedAccuracy() : accuracy(); }
  std::string meritName() const { return isBalanced ? "balanced accuracy" : "accuracy"; }
  double selectionRate() const;
  Band accuracyGap() const;
  Band demographicParityGap() const;
  /// The least selection rate over the greatest. Its interval joins theirs as a gap's does, but in logarithms.
  Band demographicParityRatio() const;
  Band equalOpportunityGap() const;
  Band equalisedOddsGap() const;

  double rmse() const;
  double rSquared() const;
  Band rmseGap() const;
};

/// For each column of `points`, which are models in the scaled space.
std::vector<Outcome> measureOutcomes(const Examples& examples, const Scaling& scaling, const Matrix& points,
                                     const Execution& execution);

/// Each group's mean logistic loss with its 95% normal interval. The kernels do not sum its spread.
std::vector<Band> lossIntervals(const Examples& examples, const Scaling& scaling, const Vector& x,
                                const Execution& execution);

/// The same model for features in the file's units. The intercept stays last.
Vector inOriginalUnits(const Vector& x, const Scaling& scaling);

/// A model in the file's units, applied to one row.
double marginOf(const SparseRows& features, Index row, const Vector& coefficients);

}  // namespace smop
