#pragma once

#include <memory>
#include <span>

#include "core/formula/tape.h"
#include "core/problem/objectives.h"

namespace smop::formula {

/// One objective or constraint of a stated problem, on its terms. Safe to call from several threads at once.
class FunctionOfTerms {
 public:
  /// A point, how many leading terms to use there, and where the result goes.
  struct Job {
    const Vector* x = nullptr;
    Index size = 0;
    Evaluation* result = nullptr;
  };

  FunctionOfTerms() = default;
  FunctionOfTerms(const FunctionOfTerms&) = delete;
  FunctionOfTerms& operator=(const FunctionOfTerms&) = delete;
  virtual ~FunctionOfTerms() = default;

  /// Those that it depends on.
  virtual const std::vector<Index>& variables() const = 0;
  /// About how many steps of a tape a point takes.
  virtual Index stepsFor(Index size) const = 0;

  /// Fills in the part of each result that has this function's number.
  virtual void evaluate(std::span<const Job> jobs, Index function, Need need, const Execution& execution) const = 0;
  /// By its own variables.
  virtual Vector batchGradient(const Vector& x, std::span<const Index> terms) const = 0;
  /// The Hessian times each direction. Both matrices have a row for each, and a column for each of its own variables.
  virtual Matrix curvature(const Vector& x, Index size, const Matrix& directions, const Execution& execution) const = 0;
  virtual Index termsOfHessian(Index size) const = 0;

  virtual bool hasKinks() const = 0;
  /// Its tape, if that has neither blocks nor randomness. Otherwise null.
  virtual const Tape* plainTape() const = 0;
};

}  // namespace smop::formula
