#pragma once

#include <atomic>
#include <cstdint>

#include "core/problem/objectives.h"

namespace smop {

/// Terms evaluated. A term's gradient comes with its value, so it counts in both.
struct Meter {
  std::atomic<std::int64_t> values = 0;
  std::atomic<std::int64_t> gradients = 0;
  std::atomic<std::int64_t> hessians = 0;  ///< Or products with them.
};

/// The leading terms of some objectives as a problem of its own, with every use of a term counted.
class MeteredObjectives final : public Objectives {
 public:
  MeteredObjectives(const Objectives& whole, Sizes terms, Meter& meter);

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override;
  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override;
  Hessian hessian(Index function, const Vector& x, Index size, const Execution& execution) const override;
  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override;
  Index sampleSize(Index function, const Sizes& sizes) const override { return whole_.sampleSize(function, sizes); }
  double hessianCost(Index objective) const override { return whole_.hessianCost(objective); }

 private:
  const Objectives& whole_;
  Meter& meter_;
};

}  // namespace smop
