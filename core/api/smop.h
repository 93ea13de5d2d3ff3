// The public interface of the SMOP library. Link with smop::smop after find_package(smop).
#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>
#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>
#endif

namespace smop {

/// One objective to minimise: the mean of its terms.
struct FiniteSum {
  std::ptrdiff_t terms = 1;

  /// Returns one term's value at x. When `gradient` is not null it has x's size and must receive the term's gradient.
  /// It is called from several threads at once. A value that is not finite rejects the step that led there, and an
  /// exception reaches the caller of findFront.
  std::function<double(std::ptrdiff_t term, const Eigen::VectorXd& x, Eigen::VectorXd* gradient)> evaluate;
};

struct FrontRequest {
  std::ptrdiff_t dimension = 0;
  std::vector<FiniteSum> objectives;  ///< From 1 to 64.
  double startLow = -1;               ///< Random starts are drawn from [startLow, startHigh] in each coordinate.
  double startHigh = 1;
  std::ptrdiff_t points = 1500;
  bool sampled = true;  ///< SMOP-S if true, DMOP if false.
  std::uint64_t seed = 1;
  int threads = 0;  ///< 0 for all cores. The result does not depend on it.
#ifdef __cpp_lib_jthread
  std::stop_token stop;  ///< A stop returns the front so far.
#endif
  /// The same as a stop, for standard libraries without std::stop_token. It is called often, from several threads.
  std::function<bool()> shouldStop = {};
};

/// A column for each point, sorted by the first objective.
struct ParetoFront {
  Eigen::MatrixXd values;  ///< On all terms.
  Eigen::MatrixXd points;
  Eigen::VectorXd omegas;  ///< 0 at a Pareto critical point.
  /// "points", "complete" (the front is one point), "exhausted" (no more points were found), "rounds", "request",
  /// "unbounded" or "undefined".
  std::string stopReason;
};

/// Runs the refined front procedure. Hessians come from differences of the gradients, on at most 1,000 terms or 20 for
/// each variable, whichever is more. Throws std::invalid_argument for a request that makes no sense.
ParetoFront findFront(const FrontRequest& request);

/// Asks that the mean of the terms be at most 0, or else be 0.
struct Constraint {
  FiniteSum function;
  bool isEquality = false;
};

struct FeasibleSet {
  /// Empty, or an entry for each variable, which may be infinite. No function is called outside the bounds.
  Eigen::VectorXd lower = {};
  Eigen::VectorXd upper = {};
  std::vector<Constraint> constraints = {};
};

/// Its points are feasible, and its stop reason may also be "infeasible".
struct ConstrainedFront : ParetoFront {
  Eigen::MatrixXd constraints;  ///< Their values, a row for each.
  /// From 0: the objective that is unbounded, or the constraint that the nearest point to a feasible one breaks.
  std::optional<std::ptrdiff_t> culprit;
};

/// Like findFront, within the set. Starts are drawn between the bounds, and from the request's interval without them.
ConstrainedFront findConstrainedFront(const FrontRequest& request, const FeasibleSet& set);

}  // namespace smop
