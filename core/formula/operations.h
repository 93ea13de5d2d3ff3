#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace smop::formula {

/// First derivatives by the operands a and b.
struct Slopes {
  double a = 0;
  double b = 0;
};

struct SecondDerivatives {
  double aa = 0;
  double ab = 0;
  double bb = 0;
};

/// Arrays with one entry for each of many evaluations.
struct Lanes {
  const double* a = nullptr;
  const double* b = nullptr;
  double* value = nullptr;
  std::ptrdiff_t count = 0;
};

/// A function of one or two numbers, with its derivatives. One of a single number ignores b.
struct Operation {
  std::string_view name;
  int operands = 0;
  void (*evaluate)(const Lanes& lanes) = nullptr;
  /// Adds the adjoint of the value, times each slope, to the adjoint of that operand.
  void (*pullBack)(const Lanes& lanes, const double* adjoint, double* ofA, double* ofB) = nullptr;
  Slopes (*slopes)(double a, double b, double value) = nullptr;
  SecondDerivatives (*secondDerivatives)(double a, double b, double value) = nullptr;
  bool isPiecewiseLinear = false;
  bool isCondition = false;  ///< Its value is 1 or 0.
};

/// The operators by their signs and the functions by their names. Those that users cannot name begin with a space.
std::span<const Operation> operations();
/// Null if there is none.
const Operation* findOperation(std::string_view name);

/// For a message: "sqrt(-2)", "(-5) ^ 0.5".
std::string operationText(std::string_view name, double a, double b);

/// The largest exponent that " whole power" takes.
inline constexpr double kLargestWholePower = 16;

/// A product in which 0 wins over NaN, so that a branch that is not taken leaves no trace in a derivative.
inline double gated(double first, double second) {
  const double product = first * second;
  return first == 0 || second == 0 ? 0 : product;
}

}  // namespace smop::formula
