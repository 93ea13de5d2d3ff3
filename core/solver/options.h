#pragma once

#include <cstdint>

#include "core/base/types.h"

namespace smop {

enum class ModelOrder : std::uint8_t { First, Second };
enum class CurvatureForm : std::uint8_t { Automatic, Dense, Products };
enum class SmgRule : std::uint8_t { Backtracking, Schedule };

// Defaults are the paper's values. core/run/option_table.cpp gives each field's meaning and range.

struct TrustRegionOptions {
  ModelOrder order = ModelOrder::First;
  CurvatureForm curvature = CurvatureForm::Automatic;
  double eta = 0.25;
  double theta = 0.25;
  double gamma = 0.5;
  double radius = 1;
  double minRadius = 1e-4;
  double maxRadius = 8;
  bool operator==(const TrustRegionOptions&) const = default;
};

struct SamplingOptions {
  double minShare = 0.01;
  double alphaBase = 0.99;
  Index parts = 16;
  double omegaFactor = 20;
  Index termsPerVariable = 10;
  bool operator==(const SamplingOptions&) const = default;
};

struct SmgOptions {
  SmgRule rule = SmgRule::Backtracking;
  Index batch = 5;
  double batchGrowth = 1.01;
  double maxBatchShare = 1.0 / 3;
  double firstTrial = 1;
  double sufficientDecrease = 0.02;
  double minStep = 1e-4;
  double step = 0.3;
  Index halvingPeriod = 400;
  bool operator==(const SmgOptions&) const = default;
};

struct SingleRunOptions {
  double start = 0.1;  ///< Every coordinate of x_0, or its nearest bound.
  Index maxIterations = 300;
  double tolerance = 1e-6;
  bool operator==(const SingleRunOptions&) const = default;
};

struct SolverOptions {
  TrustRegionOptions trustRegion;
  SamplingOptions sampling;
  SmgOptions smg;
  bool operator==(const SolverOptions&) const = default;

  static SolverOptions secondOrder() {
    SolverOptions options;
    options.trustRegion.order = ModelOrder::Second;
    // The test ω > Θδ caps a step at ω/Θ, which at the paper's Θ would cancel all gain from curvature.
    options.trustRegion.theta = 1e-8;
    options.trustRegion.minRadius = 1e-10;
    return options;
  }
};

}  // namespace smop
