#pragma once

#include "core/formula/tape.h"

namespace smop::formula {

/// What is wanted of a function with statistics. Each of the last three includes the one before.
enum class Wanted : std::uint8_t { ExactValue, SmoothValue, Gradient, Hessian };

/// A block's value, with its derivatives by its operands as far as they were wanted.
struct BlockValue {
  double value = 0;
  Vector gradient = {};
  Matrix hessian = {};
};

/// No Hessian is formed on more terms than these.
inline constexpr Index kMostTermsOfHessian = 4096;

/// Takes a statistic over the terms. It sweeps forward for their values, weighs them, and sweeps back over those that
/// have any weight. For one thread.
class Sweep {
 public:
  /// The columns have a row for each term. `variables` counts the function's, as `weigh` needs.
  Sweep(const Block& block, const Matrix& columns, Index variables, const Execution& execution);

  /// Over the first `size` terms.
  BlockValue play(const Vector& operands, Index size, Wanted wanted);
  /// Of the terms. They last until this thread sweeps again.
  TermValues valuesAt(const Vector& operands, Index size);

 private:
  void setOperands(const Vector& operands);
  const double* evaluate(Index first, Index count);
  /// Leaves the terms' gradients in the player.
  void differentiate(std::span<const Weights::Term> terms);
  BlockValue meanAt(const Vector& operands, Index size, bool withGradient);
  void addSlopes(const Eigen::ArrayXd& weights, Vector& gradient) const;
  Vector gradientOf(const Weights& weights);
  Matrix hessianOf(const Weights& weights);

  const Tape& body_;
  Statistic statistic_;
  const Matrix& columns_;
  Index variables_;
  const Execution& execution_;
  TapePlayer player_;
};

}  // namespace smop::formula
