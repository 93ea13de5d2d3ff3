#include "core/formula/operations.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/base/types.h"
#include "core/formula/kernel.h"
#include "core/formula/statistic.h"

#include "core/base/text.h"

namespace smop::formula {
namespace {

/// A root's slope at 0 is infinite, and that is often on a bound. The slope this far inside leads a step the same way.
constexpr double kBesideZero = 1e-24;

constexpr auto kStraight = [](double, double, double) { return SecondDerivatives{}; };
constexpr auto kZero = [](double, double) { return 0.0; };

template <typename Value>
void evaluateLanes(const Lanes& lanes) {
  for (Index k = 0; k < lanes.count; ++k) lanes.value[k] = Value{}(lanes.a[k], lanes.b[k]);
}

#ifdef __x86_64__
// Without fused multiplication, wider lanes change no value.
template <typename Value>
[[gnu::target("avx2"), gnu::flatten]] void evaluateWideLanes(const Lanes& lanes) {
  evaluateLanes<Value>(lanes);
}

template <typename Value>
auto quickestEvaluation() {
  return __builtin_cpu_supports("avx2") ? evaluateWideLanes<Value> : evaluateLanes<Value>;
}
#else
template <typename Value>
auto quickestEvaluation() {
  return evaluateLanes<Value>;
}
#endif

template <typename Value, typename Slope, typename Second>
Operation binary(std::string_view name, Value /*value*/, Slope /*slopes*/, Second /*secondDerivatives*/,
                 int operands = 2) {
  return {name,
          operands,
          quickestEvaluation<Value>(),
          [](const Lanes& lanes, const double* adjoint, double* ofA, double* ofB) {
            const auto slopesAt = [lanes](Index k) { return Slope{}(lanes.a[k], lanes.b[k], lanes.value[k]); };
            for (Index k = 0; ofA != nullptr && k < lanes.count; ++k) ofA[k] += gated(adjoint[k], slopesAt(k).a);
            for (Index k = 0; ofB != nullptr && k < lanes.count; ++k) ofB[k] += gated(adjoint[k], slopesAt(k).b);
          },
          [](double a, double b, double value) { return Slope{}(a, b, value); },
          [](double a, double b, double value) { return Second{}(a, b, value); },
          std::is_same_v<const Second, decltype(kStraight)>};
}

/// The slope and the second are functions of the operand and the value.
template <typename Value, typename Slope, typename Second>
Operation unary(std::string_view name, Value /*value*/, Slope /*slope*/, Second /*second*/) {
  Operation operation = binary(
      name, [](double a, double) { return Value{}(a); },
      [](double a, double, double value) { return Slopes{Slope{}(a, value)}; },
      [](double a, double, double value) { return SecondDerivatives{Second{}(a, value)}; }, 1);
  operation.isPiecewiseLinear = std::is_same_v<const Second, decltype(kZero)>;
  return operation;
}

template <typename Test>
Operation logical(std::string_view name, Test /*test*/) {
  Operation operation = binary(
      name, [](double a, double b) { return Test{}(a, b) ? 1.0 : 0.0; },
      [](double, double, double) { return Slopes{}; }, kStraight);
  operation.isCondition = true;
  return operation;
}

double signOf(double a) { return static_cast<double>(a > 0) - static_cast<double>(a < 0); }

/// At a tie each operand has half the slope.
Slopes slopesOfLarger(double a, double b) { return {(1 + signOf(a - b)) / 2, (1 + signOf(b - a)) / 2}; }

/// It has the sign of b, as in MATLAB, Python and Excel.
double flooredRemainder(double a, double b) {
  const double remainder = std::fmod(a, b);
  return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}

double wholePower(double base, double exponent) {
  double power = 1;
  for (auto k = static_cast<int>(exponent); k > 0; --k) power *= base;
  return power;
}

double powerSlope(double a, double b) { return gated(b, std::pow(a == 0 && b < 1 ? kBesideZero : a, b - 1)); }
double secondDerivativeOfPower(double a, double b) {
  return a == 0 && b < 2 ? 0 : gated(b * (b - 1), std::pow(a, b - 2));
}
double slopeOfErf(double a) { return 2 * std::numbers::inv_sqrtpi * std::exp(-a * a); }
double logOfBase(double a) { return a > 0 ? std::log(a) : 0; }
double arcSlope(double square) { return 1 / std::sqrt(square == 0 ? kBesideZero : square); }
double arcBend(double a, double square) { return square == 0 ? 0 : a / (square * std::sqrt(square)); }

std::vector<Operation> operators() {
  const auto power = [](double a, double b) { return std::pow(a, b); };
  return {binary(
              "+", std::plus<>(), [](double, double, double) { return Slopes{1, 1}; }, kStraight),
          binary(
              "-", std::minus<>(), [](double, double, double) { return Slopes{1, -1}; }, kStraight),
          binary(
              "*", std::multiplies<>(), [](double a, double b, double) { return Slopes{b, a}; },
              [](double, double, double) { return SecondDerivatives{0, 1, 0}; }),
          binary(
              "/", std::divides<>(), [](double, double b, double v) { return Slopes{1 / b, -v / b}; },
              [](double, double b, double v) { return SecondDerivatives{0, -1 / (b * b), 2 * v / (b * b)}; }),
          binary(
              "^", power, [](double a, double b, double v) { return Slopes{powerSlope(a, b), v * logOfBase(a)}; },
              [](double a, double b, double v) {
                const double log = logOfBase(a);
                return SecondDerivatives{secondDerivativeOfPower(a, b), a > 0 ? v / a * (1 + b * log) : 0,
                                         v * log * log};
              }),
          binary(
              " fixed power", power, [](double a, double b, double) { return Slopes{powerSlope(a, b)}; },
              [](double a, double b, double) { return SecondDerivatives{secondDerivativeOfPower(a, b)}; }),
          binary(
              " whole power", [](double a, double b) { return wholePower(a, b); },
              [](double a, double b, double) { return Slopes{b * wholePower(a, b - 1)}; },
              [](double a, double b, double) { return SecondDerivatives{b * (b - 1) * wholePower(a, b - 2)}; }),
          unary(
              " square", [](double a) { return a * a; }, [](double a, double) { return 2 * a; },
              [](double, double) { return 2.0; }),
          unary(
              " minus", std::negate<>(), [](double, double) { return -1.0; }, kZero),
          binary(
              " if", [](double a, double b) { return a != 0 ? b : 0; },
              [](double a, double, double) { return Slopes{0, a != 0 ? 1.0 : 0.0}; }, kStraight),
          logical("<", std::less<>()),
          logical("<=", std::less_equal<>()),
          logical(">", std::greater<>()),
          logical(">=", std::greater_equal<>()),
          logical("==", std::equal_to<>()),
          logical("!=", std::not_equal_to<>()),
          logical("&&", [](double a, double b) { return a != 0 && b != 0; }),
          logical("||", [](double a, double b) { return a != 0 || b != 0; })};
}

Operation larger(std::string_view name) {
  return binary(
      name, [](double a, double b) { return a > b || std::isnan(a) ? a : b; },
      [](double a, double b, double) { return slopesOfLarger(a, b); }, kStraight);
}

Operation smaller(std::string_view name) {
  return binary(
      name, [](double a, double b) { return a < b || std::isnan(a) ? a : b; },
      [](double a, double b, double) { return slopesOfLarger(b, a); }, kStraight);
}

/// For the margins of conditions, which are above 0 where those hold, and for smoothing.
std::vector<Operation> operationsOfStatistics() {
  return {
      larger(" either"), smaller(" both"),
      unary(
          " not", [](double a) { return std::numeric_limits<double>::min() - a; }, [](double, double) { return -1.0; },
          kZero),
      unary(
          " certainly", [](double a) { return a != 0 ? kCertain : -kCertain; }, kZero, kZero),
      unary(
          " or one", [](double a) { return a > 0 ? a : 1; }, [](double a, double) { return a > 0 ? 1.0 : 0.0; }, kZero),
      // max(a, 0), rounded within b of the kink.
      binary(
          " soft plus", [](double a, double b) { return (a < 0 ? 0 : a) + b * kernel::rounding(a / b); },
          [](double a, double b, double) {
            return b > 0 ? Slopes{kernel::step(a / b), kernel::slopeByWidth(a / b)} : Slopes{(1 + signOf(a)) / 2};
          },
          [](double a, double b, double) {
            if (!(std::abs(a) < b)) return SecondDerivatives{};
            const double bend = kernel::density(a / b) / b;
            return SecondDerivatives{bend, -bend * a / b, bend * a * a / (b * b)};
          })};
}

std::vector<Operation> piecewiseFunctions() {
  return {larger("max"),
          smaller("min"),
          unary(
              "abs", [](double a) { return std::abs(a); }, [](double a, double) { return signOf(a); }, kZero),
          unary(
              "sign", [](double a) { return std::isnan(a) ? a : signOf(a); }, kZero, kZero),
          unary(
              "rint", [](double a) { return std::floor(a + 0.5); }, kZero, kZero),
          unary(
              "round", [](double a) { return std::round(a); }, kZero, kZero),
          unary(
              "floor", [](double a) { return std::floor(a); }, kZero, kZero),
          unary(
              "ceil", [](double a) { return std::ceil(a); }, kZero, kZero),
          binary(
              "mod", [](double a, double b) { return flooredRemainder(a, b); },
              [](double a, double b, double v) { return Slopes{1, -std::round((a - v) / b)}; }, kStraight)};
}

std::vector<Operation> exponentialFunctions() {
  using std::numbers::ln10;
  using std::numbers::ln2;
  const auto itself = [](double, double v) { return v; };
  const auto log = [](double a) { return std::log(a); };
  const auto logSlope = [](double a, double) { return 1 / a; };
  const auto logBend = [](double a, double) { return -1 / (a * a); };
  return {unary(
              "sqrt", [](double a) { return std::sqrt(a); },
              [](double, double v) { return 0.5 / (v == 0 ? std::sqrt(kBesideZero) : v); },
              [](double a, double v) { return a == 0 ? 0 : -0.25 / (a * v); }),
          unary(
              "exp", [](double a) { return std::exp(a); }, itself, itself),
          binary(
              "hypot", [](double a, double b) { return std::hypot(a, b); },
              [](double a, double b, double v) { return Slopes{gated(a, 1 / v), gated(b, 1 / v)}; },
              [](double a, double b, double v) {
                const double inverse = 1 / (v * v * v);
                return SecondDerivatives{gated(b * b, inverse), -gated(a * b, inverse), gated(a * a, inverse)};
              }),
          unary(
              "erf", [](double a) { return std::erf(a); }, [](double a, double) { return slopeOfErf(a); },
              [](double a, double) { return -2 * a * slopeOfErf(a); }),
          unary("log", log, logSlope, logBend),
          unary("ln", log, logSlope, logBend),
          unary(
              "log2", [](double a) { return std::log2(a); }, [](double a, double) { return 1 / (ln2 * a); },
              [](double a, double) { return -1 / (ln2 * a * a); }),
          unary(
              "log10", [](double a) { return std::log10(a); }, [](double a, double) { return 1 / (ln10 * a); },
              [](double a, double) { return -1 / (ln10 * a * a); }),
          unary(
              "sinh", [](double a) { return std::sinh(a); }, [](double a, double) { return std::cosh(a); }, itself),
          unary(
              "cosh", [](double a) { return std::cosh(a); }, [](double a, double) { return std::sinh(a); }, itself),
          unary(
              "tanh", [](double a) { return std::tanh(a); }, [](double, double v) { return 1 - v * v; },
              [](double, double v) { return -2 * v * (1 - v * v); }),
          unary(
              "asinh", [](double a) { return std::asinh(a); }, [](double a, double) { return arcSlope(a * a + 1); },
              [](double a, double) { return -arcBend(a, a * a + 1); }),
          unary(
              "acosh", [](double a) { return std::acosh(a); }, [](double a, double) { return arcSlope(a * a - 1); },
              [](double a, double) { return -arcBend(a, a * a - 1); }),
          unary(
              "atanh", [](double a) { return std::atanh(a); }, [](double a, double) { return 1 / (1 - a * a); },
              [](double a, double) { return 2 * a / ((1 - a * a) * (1 - a * a)); })};
}

std::vector<Operation> circularFunctions() {
  const auto opposite = [](double, double v) { return -v; };
  return {unary(
              "sin", [](double a) { return std::sin(a); }, [](double a, double) { return std::cos(a); }, opposite),
          unary(
              "cos", [](double a) { return std::cos(a); }, [](double a, double) { return -std::sin(a); }, opposite),
          unary(
              "tan", [](double a) { return std::tan(a); }, [](double, double v) { return 1 + v * v; },
              [](double, double v) { return 2 * v * (1 + v * v); }),
          unary(
              "asin", [](double a) { return std::asin(a); }, [](double a, double) { return arcSlope(1 - a * a); },
              [](double a, double) { return arcBend(a, 1 - a * a); }),
          unary(
              "acos", [](double a) { return std::acos(a); }, [](double a, double) { return -arcSlope(1 - a * a); },
              [](double a, double) { return -arcBend(a, 1 - a * a); }),
          unary(
              "atan", [](double a) { return std::atan(a); }, [](double a, double) { return 1 / (1 + a * a); },
              [](double a, double) { return -2 * a / ((1 + a * a) * (1 + a * a)); }),
          binary(
              "atan2", [](double a, double b) { return std::atan2(a, b); },
              [](double a, double b, double) {
                const double inverse = 1 / (a * a + b * b);
                return Slopes{gated(b, inverse), -gated(a, inverse)};
              },
              [](double a, double b, double) {
                const double inverse = 1 / ((a * a + b * b) * (a * a + b * b));
                return SecondDerivatives{-gated(2 * a * b, inverse), gated(a * a - b * b, inverse),
                                         gated(2 * a * b, inverse)};
              })};
}

}  // namespace

std::span<const Operation> operations() {
  static const std::vector<Operation> all = [] {
    std::vector<Operation> joined;
    for (const auto part :
         {operators, piecewiseFunctions, exponentialFunctions, circularFunctions, operationsOfStatistics})
      std::ranges::copy(part(), std::back_inserter(joined));
    return joined;
  }();
  return all;
}

const Operation* findOperation(std::string_view name) {
  const auto found = std::ranges::find(operations(), name, &Operation::name);
  return found == operations().end() ? nullptr : &*found;
}

std::string operationText(std::string_view name, double a, double b) {
  if (name.starts_with(' ') || std::isalpha(name[0]) == 0) {
    const auto side = [](double value) { return value < 0 ? "(" + roundedText(value) + ")" : roundedText(value); };
    return side(a) + " " + std::string(name.find("power") == std::string_view::npos ? name : "^") + " " + side(b);
  }
  return std::string(name) + "(" + roundedText(a) + (findOperation(name)->operands > 1 ? ", " + roundedText(b) : "") +
         ")";
}

}  // namespace smop::formula
