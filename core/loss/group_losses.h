#pragma once

#include <cstdint>
#include <vector>

#include "core/data/dataset.h"
#include "core/loss/signed_rows.h"
#include "core/problem/objectives.h"

namespace smop {

/// f_i is the mean logistic loss over group i plus (ridge / 2) ‖x without the intercept‖². The intercept is last.
class GroupLosses final : public Objectives {
 public:
  GroupLosses(const Dataset& data, double ridge, std::uint64_t seed, Storage storage, const Execution& execution);

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override;
  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override;
  Hessian hessian(Index objective, const Vector& x, Index size, const Execution& execution) const override;
  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override;
  double hessianCost() const override { return groups_.front().hessianCost(); }

 private:
  std::vector<SignedRows> groups_;
  Vector ridge_;  ///< For each coordinate.
};

}  // namespace smop
