#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/base/execution.h"
#include "core/problem/kink.h"
#include "core/problem/shape.h"
#include "core/problem/structured_hessian.h"

namespace smop {

/// A point, and how many leading terms of each objective to average there. A size of 0 skips the objective.
struct Query {
  const Vector* x = nullptr;
  Sizes sizes;
};

struct Evaluation {
  Vector values;
  Matrix gradients;  ///< A column for each objective; empty unless asked for.
  Vector constraints = {};
  Matrix normals = {};  ///< The constraints' gradients.
  Vector units = {};    ///< The constraints' units near this point; empty without gradients.
  /// With exact values of a smoothed problem: the constraints as they were stated. Each holds where the other form
  /// does, but may be a count.
  Vector asStated = {};
  std::vector<Kinks> kinks = {};  ///< Of each function; empty without gradients, and where the problem has none.

  bool isFinite() const {
    return values.allFinite() && gradients.allFinite() && constraints.allFinite() && (0 * normals).sum() == 0;
  }
  /// Of an objective or a constraint, by the numbers that Objectives gives them.
  double& valueOf(Index function) {
    return function < values.size() ? values[function] : constraints[function - values.size()];
  }
  auto gradientOf(Index function) {
    return function < values.size() ? gradients.col(function) : normals.col(function - values.size());
  }
};

/// Values and gradients are those of the smooth stand-ins, where a problem has any. Exact values are not.
enum class Need : std::uint8_t { Values, Gradients, Exact };

struct Hessian {
  Matrix matrix;
  Index termsUsed = 0;
  Index gradientsUsed = 0;  ///< Of single terms, if it is made of their differences.
};

/// A Hessian too large to store.
struct HessianOperator {
  std::function<Vector(const Vector&)> times;
  Vector diagonal;  ///< An estimate, good enough to precondition with.
  Index termsPerProduct = 0;
  Index gradientsPerProduct = 0;
};

/// Objectives f_1..f_q, each the mean of its terms. The terms are stored shuffled, so a sample is a prefix.
/// The objectives and then the constraints are its functions, and each of those has a Hessian.
/// All members are safe to call from several threads at once.
class Objectives {
 public:
  explicit Objectives(Shape shape) : shape_(std::move(shape)) {}
  Objectives(const Objectives&) = delete;
  Objectives& operator=(const Objectives&) = delete;
  virtual ~Objectives() = default;

  const Shape& shape() const { return shape_; }
  Index dimension() const { return shape_.dimension; }
  Index count() const { return std::ssize(shape_.termCounts); }
  Index functionCount() const { return count() + std::ssize(shape_.constraints); }
  /// For a query of these sizes. A constraint has the same share of its terms as the most fully sampled objective.
  /// No function that is evaluated has fewer than its least terms.
  Index sampleSize(Index function, const Sizes& sizes) const;
  Index termsIn(const Sizes& sizes) const;

  virtual std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                           const Execution& execution) const = 0;
  /// The mean gradient of the given terms, for methods that draw a fresh batch.
  virtual Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const = 0;
  virtual Hessian hessian(Index function, const Vector& x, Index size, const Execution& execution) const = 0;
  /// Of a function of one term, where that is sooner formed than a dense one. It is the Hessian of the Lagrangian in
  /// which each kink is replaced by its pieces, with these multipliers.
  virtual std::optional<StructuredHessian> sparseHessian(Index /*function*/, const Vector& /*x*/,
                                                         const KinkMultipliers& /*multipliers*/) const {
    return std::nullopt;
  }
  virtual HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const = 0;
  /// Roughly how many of a term's gradients, in a batch, take as long as its Hessian. By differences, 2n.
  virtual double hessianCost(Index /*objective*/) const { return 2 * static_cast<double>(dimension()); }

  /// How many of a sample's terms its Hessian is formed on.
  virtual Index termsOfHessian(Index size) const { return size; }

  std::vector<Evaluation> evaluateFully(std::span<const Vector> points, Need need, const Execution& execution) const {
    std::vector<Query> queries;
    for (const Vector& x : points) queries.push_back({&x, shape_.termCounts});
    return evaluate(queries, need, execution);
  }

  Evaluation evaluateFully(const Vector& x, Need need, const Execution& execution) const {
    return std::move(evaluateFully(std::span(&x, 1), need, execution).front());
  }

 protected:
  std::vector<Evaluation> zeroEvaluations(std::size_t points, Need need) const;
  /// Sets the constraints' units from some random points. For the end of a final class's constructor.
  void measureConstraints();
  /// Once the normals are known.
  void noteUnits(std::span<const Query> queries, std::vector<Evaluation>& results) const;

 private:
  Shape shape_;
};

}  // namespace smop
