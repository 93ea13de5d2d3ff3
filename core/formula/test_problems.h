#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.h"
#include "core/problem/noisy_objectives.h"

namespace smop {

struct TestProblem {
  std::string name;
  std::string frontShape;
  std::string source;
  Index dimension = 0;
  Box startBox;
  Strings formulas;  ///< The same functions in the problem language.
  std::vector<Function> functions;
  /// Points that cover the noise-free Pareto set. Some may be dominated.
  std::function<std::vector<Vector>()> paretoSet;
};

/// The problems with noise and without bounds. Their functions are written out by hand, as the published method's
/// numbers depend on the last digit.
const Strings& testProblemNames();
bool isTestProblem(std::string_view name);

/// The name's case does not matter. `dimension` is used by the problems that are defined for any n.
TestProblem testProblem(std::string_view name, Index dimension);

}  // namespace smop
