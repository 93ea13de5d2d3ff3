#pragma once

#include <algorithm>
#include <cmath>

// The triweight kernel on [-1, 1] and its integrals, which smooth a step and a kink. Beyond that interval they are the
// step and the kink exactly, so a draw that is far from the threshold has no weight.
namespace smop::formula::kernel {

inline double density(double u) {
  const double rest = std::max(0.0, 1 - u * u);
  return 35.0 / 32 * rest * rest * rest;
}

inline double slopeOfDensity(double u) {
  const double rest = std::max(0.0, 1 - u * u);
  return rest > 0 ? -105.0 / 16 * u * rest * rest : 0;
}

/// In place of u > 0.
inline double step(double u) {
  const double s = u * u;
  const double inside = 0.5 + 35.0 / 32 * u * (1 - s * (1 - s * (0.6 - s / 7)));
  return u <= -1 ? 0 : u >= 1 ? 1 : inside;
}

/// What the smooth max(u, 0) has over the true one.
inline double rounding(double u) {
  const double s = u * u;
  const double inside = 35.0 / 256 - std::abs(u) / 2 + 35.0 / 32 * s * (0.5 - s * (0.25 - s * (0.1 - s / 56)));
  return s < 1 ? inside : 0;
}

/// The derivative of τ · rounding(d / τ) by the width τ.
inline double slopeByWidth(double u) {
  const double rest = std::max(0.0, 1 - u * u);
  return 35.0 / 256 * rest * rest * rest * rest;
}

}  // namespace smop::formula::kernel
