#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "core/base/execution.h"
#include "core/base/types.h"

namespace smop::formula {

/// A family of distributions, as the language names it.
struct Law {
  using Values = std::array<double, 3>;

  std::string_view name;
  std::string_view valueNames;
  Index valueCount = 0;
  /// Why the values make no distribution; null if they do.
  const char* (*faultOf)(const Values&) = nullptr;
  /// One of these two is given: the value at a share of the distribution, or at a standard normal score.
  double (*atShare)(const Values&, double share) = nullptr;
  double (*atScore)(const Values&, double score) = nullptr;
};

std::span<const Law> laws();
/// Null if there is none.
const Law* findLaw(std::string_view name);

struct RandomParameter {
  std::string name;
  const Law* law = nullptr;
  Law::Values values = {};
};

/// A Gaussian copula: the members' normal scores are this lower triangular factor times independent ones.
struct Copula {
  std::vector<Index> members;
  Matrix factor;
};

/// The Cholesky factor of a matrix of correlations, which may be singular. None if no variables can have them.
std::optional<Matrix> factorOfCorrelations(const Matrix& correlations);
/// Of correlations without a factor: a few of the variables among which they are impossible already.
std::vector<Index> impossibleSubset(const Matrix& correlations);

/// Which draws to make. Series 0 is a run's own, and each other is independent of it.
struct DrawSeries {
  bool isSobol = false;
  std::uint64_t seed = 0;
  std::uint64_t number = 0;
};

/// Fills in a row for each draw and a column for each parameter. Adding draws, or a parameter at the end, leaves the
/// others as they were.
void draw(std::span<const RandomParameter> parameters, const Copula& copula, const DrawSeries& series,
          Eigen::Ref<Matrix> draws, const Execution& execution);

}  // namespace smop::formula
