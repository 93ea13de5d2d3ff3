#pragma once

#include <optional>
#include <string>

#include "core/problem/noisy_objectives.h"

namespace smop {

inline constexpr Index kMaxFormulaVariables = 1000;

struct FormulaFault {
  std::string message;
  Index position = 0;  ///< In bytes from the start of the formula.
  Index length = 0;    ///< Of the name at fault. 0 if it is not a name.
};

struct FormulaCheck {
  Index variables = 0;  ///< The largest k of any xk used.
  std::optional<FormulaFault> fault = std::nullopt;
};

FormulaCheck checkFormula(const std::string& formula);

/// A formula that passed the check, with its gradient by central differences.
Function compileFormula(const std::string& formula, Index dimension);

}  // namespace smop
