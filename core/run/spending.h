#pragma once

#include <string>

#include "core/run/run_result.h"

namespace smop {

/// Where a method's FEV went. Counts of terms are for each objective if all have as many, and otherwise summed.
struct Spending {
  FevByPhase fev = {};
  Index iterations = 0;
  double termsPerIteration = 0;  ///< The mean sample size.
  Index termsInSearch = 0;
  Index allTerms = 0;

  /// After `steps` iterations or rounds.
  static Spending of(const MethodResult& method, Index steps, const Sizes& termCounts);
};

/// Where most of the cheaper method's saving came from, as in "it searched on 70 of 500 terms". Empty if the two work
/// in ways that do not compare.
std::string causeOfSaving(const Spending& cheaper, const Spending& dearer);

}  // namespace smop
