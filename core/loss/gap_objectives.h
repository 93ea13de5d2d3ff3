#pragma once

#include <cstdint>
#include <vector>

#include "core/loss/signed_rows.h"
#include "core/loss/trade_off.h"

namespace smop {

/// The fair end of the front minimises f2 plus this share of f1. Alone, f2 is 0 for countless models.
inline constexpr double kShareOfLossAtFairEnd = 0.02;

/// f1 is the mean logistic loss over all rows plus the ridge term. f2 is the squared difference of two groups' smooth
/// rates, averaged over the pairs of groups; for odds, that of the true positive rates plus that of the false ones.
///
/// A stratum is the rows of one class in one group. Both objectives are functions of the strata's means, and a sample
/// takes the same share of each. f2's Hessian is Gauss and Newton's.
class GapObjectives final : public Objectives {
 public:
  /// Throws InputError if a group has no rows for a rate.
  GapObjectives(const Dataset& data, TradeOff tradeOff, double ridge, std::uint64_t seed, Storage storage,
                const Execution& execution);

  /// Not while it is being evaluated.
  void setSmoothing(GapSmoothing smoothing) { smoothing_ = std::move(smoothing); }
  /// The rates that the model's answers have: a row for each group, and a column for each kind of rate.
  Matrix countedRates(const Vector& x, const Execution& execution) const;

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override;
  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override;
  Hessian hessian(Index objective, const Vector& x, Index size, const Execution& execution) const override;
  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override;
  double hessianCost(Index objective) const override { return objective == 0 ? strata_.front().hessianCost() : 1; }

 private:
  /// Of each stratum, at one point.
  struct Means {
    Vector values;
    Matrix gradients;
  };

  void describeRates(const Dataset& data, TradeOff tradeOff);
  Term termOf(Index objective) const;
  Index sizeIn(Index objective, Index stratum, Index size) const;
  std::vector<Means> meansAt(Index objective, std::span<const Prefix> prefixes, Need need,
                             const Execution& execution) const;
  /// Their squared length is f2.
  Vector differencesOf(const Vector& means) const;
  Vector gradientOf(Index objective, const Vector& x, const Means& means) const;
  Matrix slopesOfDifferences(const Vector& x, Index size, const Execution& execution) const;

  std::vector<SignedRows> strata_;
  std::vector<std::pair<Index, int>> owners_;  ///< Each stratum's group and label.
  Vector shares_;                              ///< Each stratum's, in the loss.
  Index groups_;
  /// The rates are base + mix · (the share of each stratum that is answered rightly).
  Vector base_;
  Matrix mix_;
  Matrix contrast_;  ///< From rates to differences.
  Vector ridge_;
  GapSmoothing smoothing_;
};

}  // namespace smop
