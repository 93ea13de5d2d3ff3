#pragma once

#include "core/base/execution.h"
#include "core/base/types.h"

namespace smop {

/// The factorisation A = UᵀU, in blocks. The updates between blocks run on the vector kernels, which makes it several
/// times as fast as Eigen's portable code on large matrices, and it can be stopped between them.
///
/// Golub and Van Loan, "Matrix Computations", 4th edition, section 4.2.9.
class Cholesky {
 public:
  /// Of the sum of the weighted matrices, with `shift` added to the diagonal after that has grown by `damping` of
  /// itself. Only upper triangles are read.
  struct Sum {
    std::vector<std::pair<double, const Matrix*>> parts;
    double damping = 0;
    double shift = 0;
  };
  Cholesky(const Sum& sum, const Execution& execution);

  bool isPositiveDefinite() const { return isPositiveDefinite_; }
  Vector solve(Vector v) const;

 private:
  Matrix upper_;  ///< With rows to spare, as the kernels write whole vectors.
  bool isPositiveDefinite_ = false;
};

}  // namespace smop
