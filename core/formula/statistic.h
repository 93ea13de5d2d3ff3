#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/base/types.h"

namespace smop::formula {

/// A map from the terms' values to one number.
struct Statistic {
  enum class Kind : std::uint8_t {
    Mean,
    Variance,
    Quantile,
    Cvar,
    Probability,  ///< The share of values above 0.
    Centre,       ///< The mean of the first few values, like the next.
    Spread,       ///< A cheap scale for smoothing: the deviation of the first few values.
  };

  Kind kind = Kind::Mean;
  double level = 0;  ///< Of a quantile or a CVaR.

  bool operator==(const Statistic&) const = default;
  /// Whether it counts or ranks the values, so that a solver needs a smooth stand-in.
  bool isRough() const { return kind == Kind::Quantile || kind == Kind::Cvar || kind == Kind::Probability; }
  /// The share of the terms that decides it, where that is known.
  std::optional<double> tail() const;
  /// How many of a sample's terms it looks at.
  Index termsRead(Index size) const;
};

/// How small a probability without a limit is expected to get.
inline constexpr double kAssumedTail = 0.01;

/// The margin of a condition that no variable can change is plus or minus this.
inline constexpr double kCertain = 1e30;

using TermValues = Eigen::Ref<const Eigen::ArrayXd>;

/// Undefined if any value is.
double exactValue(const Statistic& statistic, const TermValues& values);

/// For each term, what it adds to the statistic to first order, times their count. The statistic has the standard
/// error of their mean (Hampel's influence function).
Eigen::ArrayXd influenceOn(const Statistic& statistic, const TermValues& values);

/// A smooth stand-in for a statistic, with its derivatives by the terms' values g. By anything that these depend on,
/// its gradient is Σ slope ∇g, and its Hessian is about Σ slope ∇²g + Σ bend r rᵀ. Here r is ∇g, less the mean of the
/// ∇g as weighted by `centre`, if that has any weight.
struct Weights {
  struct Term {
    Index number = 0;
    double slope = 0;
    double bend = 0;
    double centre = 0;
  };

  double value = 0;
  std::vector<Term> terms;  ///< Those without any weight are left out, and one may come twice.
};

/// An optimum in that many variables may tie as many terms, which the smoothing must not take for a lack of spread.
/// The weights' room is used again.
void weigh(const Statistic& statistic, const TermValues& values, Index variables, Weights& weights);

}  // namespace smop::formula
