#include "core/formula/test_problems.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/base/errors.h"

namespace smop {
namespace {

using std::numbers::pi;
constexpr double kRootHalf = std::numbers::sqrt2 / 2;
constexpr const char* kPaper = "Krejić, Krklec Jerinkić and Rutešić, SMOP, Table 3";
constexpr const char* kReview = "Huband et al., IEEE Trans. Evol. Comput. 10(5), 2006";

Vector pairOf(double first, double second) { return Eigen::Vector2d(first, second); }

Function squaredDistance(Vector centre, double factor = 1) {
  return [centre = std::move(centre), factor](const Vector& x, Vector* gradient) {
    if (gradient) *gradient = 2 * factor * (x - centre);
    return factor * (x - centre).squaredNorm();
  };
}

Function gaussianWell(Vector centre) {
  return [centre = std::move(centre)](const Vector& x, Vector* gradient) {
    const double depth = std::exp(-(x - centre).squaredNorm());
    if (gradient) *gradient = 2 * depth * (x - centre);
    return 1 - depth;
  };
}

/// Coefficients from x^4 down to the constant.
Function quartic(std::array<double, 5> c) {
  return [c](const Vector& point, Vector* gradient) {
    const double x = point[0];
    if (gradient) (*gradient)[0] = ((4 * c[0] * x + 3 * c[1]) * x + 2 * c[2]) * x + c[3];
    return (((c[0] * x + c[1]) * x + c[2]) * x + c[3]) * x + c[4];
  };
}

auto alongCurve(std::function<Vector(double)> curve, int steps = 2000) {
  return [curve = std::move(curve), steps] {
    std::vector<Vector> points;
    for (int k = 0; k <= steps; ++k) points.push_back(curve(static_cast<double>(k) / steps));
    return points;
  };
}

auto alongSegment(const Vector& from, const Vector& to, int steps = 2000) {
  return alongCurve([from, to](double t) -> Vector { return from + t * (to - from); }, steps);
}

std::string sumOfSquares(Index dimension, const std::string& shift) {
  Strings terms;
  for (Index j = 1; j <= dimension; ++j) {
    const std::string variable = "x" + std::to_string(j);
    terms.push_back(shift.empty() ? variable + "^2" : "(" + variable + shift + ")^2");
  }
  return join(terms, " + ");
}

TestProblem sp1(Index /*dimension*/) {
  const auto pulledTo = [](Index coordinate, double target) -> Function {
    return [=](const Vector& x, Vector* gradient) {
      const double apart = x[0] - x[1];
      const double off = x[coordinate] - target;
      if (gradient) {
        *gradient << 2 * apart, -2 * apart;
        (*gradient)[coordinate] += 2 * off;
      }
      return off * off + apart * apart;
    };
  };
  const auto weightedMinimiser = [](double w) -> Vector {
    return pairOf(w * (2 - w) + 3 * (1 - w), w + 3 * (1 - w * w)) / ((1 + w) * (2 - w) - 1);
  };
  return {"SP1",
          "convex",
          kPaper,
          2,
          {-5, 5},
          {"(x1 - 1)^2 + (x1 - x2)^2", "(x2 - 3)^2 + (x1 - x2)^2"},
          {pulledTo(0, 1), pulledTo(1, 3)},
          alongCurve(weightedMinimiser)};
}

TestProblem sk1(Index /*dimension*/) {
  return {"SK1",
          "in pieces",
          kPaper,
          1,
          {-5, 5},
          {"x1^4 + 3*x1^3 - 10*x1^2 - 10*x1 - 10", "0.5*x1^4 - 2*x1^3 - 10*x1^2 + 10*x1 - 5"},
          {quartic({1, 3, -10, -10, -10}), quartic({0.5, -2, -10, 10, -5})},
          alongSegment(Vector::Constant(1, -5), Vector::Constant(1, 6), 11000)};
}

TestProblem ff1(Index /*dimension*/) {
  return {"FF1",
          "concave",
          kPaper,
          2,
          {-2, 2},
          {"1 - exp(-(x1 - 1)^2 - (x2 + 1)^2)", "1 - exp(-(x1 + 1)^2 - (x2 - 1)^2)"},
          {gaussianWell(pairOf(1, -1)), gaussianWell(pairOf(-1, 1))},
          alongSegment(pairOf(1, -1), pairOf(-1, 1))};
}

TestProblem t2(Index /*dimension*/) {
  const Function sine = [](const Vector& x, Vector* gradient) {
    if (gradient) *gradient << 0, std::cos(x[1]);
    return std::sin(x[1]);
  };
  const Vector centre = pairOf(kRootHalf, kRootHalf);
  return {"T2",
          "partly convex and partly concave",
          kPaper,
          2,
          {-2, 2},
          {"sin(x2)", "1 - exp(-(x1 - sqrt(0.5))^2 - (x2 - sqrt(0.5))^2)"},
          {sine, gaussianWell(centre)},
          alongSegment(pairOf(kRootHalf, -pi / 2), centre)};
}

TestProblem jos1(Index n) {
  const Vector zero = Vector::Zero(n);
  const Vector two = Vector::Constant(n, 2);
  const double mean = 1 / static_cast<double>(n);
  const std::string divided = ") / " + std::to_string(n);
  return {"JOS1",
          "convex",
          kReview + std::string(", JOS1"),
          n,
          {-5, 5},
          {"(" + sumOfSquares(n, "") + divided, "(" + sumOfSquares(n, " - 2") + divided},
          {squaredDistance(zero, mean), squaredDistance(two, mean)},
          alongSegment(zero, two)};
}

TestProblem fonsecaFleming(Index n) {
  const Vector centre = Vector::Constant(n, 1 / std::sqrt(static_cast<double>(n)));
  const std::string shift = "1/sqrt(" + std::to_string(n) + ")";
  return {"FON",
          "concave",
          kReview + std::string(", MOP2 (Fonseca-Fleming)"),
          n,
          {-1, 1},
          {"1 - exp(-(" + sumOfSquares(n, " - " + shift) + "))", "1 - exp(-(" + sumOfSquares(n, " + " + shift) + "))"},
          {gaussianWell(centre), gaussianWell(-centre)},
          alongSegment(centre, -centre)};
}

TestProblem poloni(Index /*dimension*/) {
  const auto waves = [](double a, double b) {
    return Eigen::Vector2d(0.5 * std::sin(a) - 2 * std::cos(a) + std::sin(b) - 1.5 * std::cos(b),
                           1.5 * std::sin(a) - std::cos(a) + 2 * std::sin(b) - 0.5 * std::cos(b));
  };
  const Eigen::Vector2d target = waves(1, 2);
  const Function mismatch = [=](const Vector& x, Vector* gradient) {
    const Eigen::Vector2d off = waves(x[0], x[1]) - target;
    if (gradient) {
      *gradient << 2 * off.dot(Eigen::Vector2d(0.5, 1.5) * std::cos(x[0]) + Eigen::Vector2d(2, 1) * std::sin(x[0])),
          2 * off.dot(Eigen::Vector2d(1, 2) * std::cos(x[1]) + Eigen::Vector2d(1.5, 0.5) * std::sin(x[1]));
    }
    return 1 + off.squaredNorm();
  };
  // f1 is periodic, so the period round f2's minimiser holds the whole front. It has no closed form: on each circle
  // f2 is constant, and the point with the least f1 is a candidate.
  const auto bestOnCircle = [mismatch](double t) {
    const double radius = t * pi * std::numbers::sqrt2;
    const auto at = [radius](double angle) {
      return pairOf(radius * std::cos(angle) - 3, radius * std::sin(angle) - 1);
    };
    double best = 0;
    double least = kInfinity;
    for (const double step : {pi / 50, pi / 2500, pi / 125000}) {
      const double centre = best;
      for (int k = -50; k <= 50; ++k) {
        if (const double value = mismatch(at(centre + k * step), nullptr); value < least) {
          least = value;
          best = centre + k * step;
        }
      }
    }
    return at(best);
  };
  const std::string first = "0.5*sin(x1) - 2*cos(x1) + sin(x2) - 1.5*cos(x2)";
  const std::string second = "1.5*sin(x1) - cos(x1) + 2*sin(x2) - 0.5*cos(x2)";
  return {"POL",
          "in pieces",
          kReview + std::string(", MOP3 (Poloni), without its bounds"),
          2,
          {-6, 3},  // Covers the period that holds the front.

          {"1 + (" + first + " - " + exactText(target[0]) + ")^2 + (" + second + " - " + exactText(target[1]) + ")^2",
           "(x1 + 3)^2 + (x2 + 1)^2"},
          {mismatch, squaredDistance(pairOf(-3, -1))},
          alongCurve(bestOnCircle, 4000)};
}

TestProblem mhhm2(Index /*dimension*/) {
  const std::array corners{pairOf(0.8, 0.6), pairOf(0.85, 0.7), pairOf(0.9, 0.6)};
  const auto triangle = [corners] {
    constexpr int kSteps = 80;
    std::vector<Vector> points;
    for (int a = 0; a <= kSteps; ++a) {
      for (int b = 0; a + b <= kSteps; ++b) {
        points.emplace_back((a * corners[0] + b * corners[1] + (kSteps - a - b) * corners[2]) / kSteps);
      }
    }
    return points;
  };
  return {"MHHM2",
          "a convex surface",
          kReview + std::string(", MHHM2"),
          2,
          {0, 1},
          {"(x1 - 0.8)^2 + (x2 - 0.6)^2", "(x1 - 0.85)^2 + (x2 - 0.7)^2", "(x1 - 0.9)^2 + (x2 - 0.6)^2"},
          {squaredDistance(corners[0]), squaredDistance(corners[1]), squaredDistance(corners[2])},
          triangle};
}

constexpr std::array kTestProblems{sp1, sk1, ff1, t2, jos1, fonsecaFleming, poloni, mhhm2};

}  // namespace

const Strings& testProblemNames() {
  static const Strings names = [] {
    Strings all;
    for (const auto make : kTestProblems) all.push_back(make(1).name);
    return all;
  }();
  return names;
}

bool isTestProblem(std::string_view name) { return std::ranges::count(testProblemNames(), name) > 0; }

TestProblem testProblem(std::string_view name, Index dimension) {
  for (const auto make : kTestProblems) {
    if (lowerCase(make(1).name) == lowerCase(name)) return make(dimension);
  }
  throw InputError("There is no test problem " + inQuotes(name) + ". Choose from " + join(testProblemNames(), ", ") +
                   ".");
}

}  // namespace smop
