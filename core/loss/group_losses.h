#pragma once

#include <cstdint>
#include <vector>

#include "core/data/dataset.h"
#include "core/loss/signed_rows.h"
#include "core/problem/objectives.h"

namespace smop {

/// The targets' weighted mean, and their variance with the whole weight in the divisor.
std::pair<double, double> targetMoments(const Examples& examples, const std::vector<Index>& rows);

/// The intercept is the last variable.
Shape linearModelShape(const Examples& examples, Sizes termCounts, double ridge);
Vector ridgeWithoutIntercept(Index dimension, double ridge);
/// The queries that ask for one objective, and where their results go.
std::pair<std::vector<Prefix>, std::vector<Evaluation*>> prefixesOf(Index objective, std::span<const Query> queries,
                                                                    std::vector<Evaluation>& results);

/// f_i is the mean loss over group i plus (ridge / 2) ‖x without the intercept‖². A numeric target is standardised.
class GroupLosses final : public Objectives {
 public:
  GroupLosses(const Dataset& data, double ridge, std::uint64_t seed, Storage storage, const Execution& execution);

  const TargetUnits& units() const { return units_; }
  /// Of each group in the loss over all rows.
  Vector shares() const;

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override;
  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override;
  Hessian hessian(Index objective, const Vector& x, Index size, const Execution& execution) const override;
  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override;
  double hessianCost(Index /*objective*/) const override { return groups_.front().hessianCost(); }

 private:
  TargetUnits units_;
  std::vector<SignedRows> groups_;
  Vector ridge_;  ///< For each coordinate.
};

}  // namespace smop
