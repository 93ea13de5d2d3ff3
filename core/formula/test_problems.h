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
  Strings formulas;  ///< In the formula editor's syntax.
  std::vector<Function> functions;
  /// Points that cover the noise-free Pareto set. Some may be dominated.
  std::function<std::vector<Vector>()> paretoSet;
};

Strings testProblemNames();

/// The name's case does not matter. `dimension` is used by the problems that are defined for any n.
TestProblem testProblem(std::string_view name, Index dimension);

}  // namespace smop
