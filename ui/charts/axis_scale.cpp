#include "ui/charts/axis_scale.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace smop {
namespace {

struct Interval {
  double low = kInfinity;
  double high = -kInfinity;

  void include(double position) {
    if (!(std::abs(position) < 1e300)) return;
    low = std::min(low, position);
    high = std::max(high, position);
  }

  Interval padded(const AxisSpec& axis) const {
    if (low > high) return {0, 1};
    double margin = std::max(0.04 * (high - low), 1e-10 * std::abs(high));
    if (high == low) margin = axis.wholeNumbers || high == 0 ? 1 : 0.05 * std::abs(high);
    return {low - margin, high + margin};
  }
};

QString powerOfTen(int exponent) {
  QString text = "10";
  for (const QChar c : QString::number(exponent))
    text += c == '-' ? QChar(u'⁻') : QStringView(u"⁰¹²³⁴⁵⁶⁷⁸⁹")[c.digitValue()];
  return text;
}

double roundStep(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

QString tickLabel(double value, double step, double largest) {
  if (value == 0) return "0";
  const auto decade = [](double number) { return static_cast<int>(std::floor(std::log10(number) + 1e-9)); };
  const bool isExtreme = largest >= 1e5 || largest < 1e-4;
  const int exponent = isExtreme ? decade(largest) : 0;
  const QString digits =
      QString::number(value / std::pow(10, exponent), 'f', std::max(0, exponent - decade(step))).replace('-', u'−');
  return isExtreme ? digits + "·" + powerOfTen(exponent) : digits;
}

/// 500k, 1M, 1.5M.
QString countLabel(double value, double largest) {
  const bool isShortened = largest >= 2e4;
  int thousands = 0;
  for (; isShortened && std::abs(value) >= 1000 && thousands < 4; ++thousands) value /= 1000;
  return QString::number(value, 'g', 12).replace('-', u'−') + std::array{"", "k", "M", "G", "T"}[thousands];
}

/// These multiples of the powers of ten.
Ticks steppedPowers(const AxisScale& scale, const std::vector<int>& digits) {
  Ticks ticks;
  for (auto decade = static_cast<int>(std::floor(scale.low)); decade < scale.high; ++decade) {
    for (const int digit : digits) {
      const double value = digit * std::pow(10, decade);
      const double position = decade + std::log10(digit);
      if (position < scale.low || position > scale.high) continue;
      ticks.emplace_back(position, scale.spec.wholeNumbers ? countLabel(value, std::pow(10, scale.high))
                                                           : tickLabel(value, value, value));
    }
  }
  return ticks;
}

/// Visits the values that the visible series have along one axis.
template <typename Visit>
void forEachValue(std::span<const Plot> panels, const PlotState& state, Index axis, Visit visit) {
  visit(panels.front()->axes[axis].reach);
  for (const Plot& plot : panels) {
    for (const Series& series : plot->series) {
      if (state.hides(series) || series.kind == Series::Kind::Cursor) continue;
      for (const QPointF point : series.points) visit(axis == 0 ? point.x() : point.y());
      for (Index p = 0; p < series.coordinates.cols(); ++p) visit(series.coordinates(axis, p));
      for (const QPointF range : axis == 1 ? std::span(series.range) : std::span<const QPointF>()) {
        visit(range.x());
        visit(range.y());
      }
    }
  }
}

/// 0 and the powers of ten on either side of it.
Ticks signedPowers(const AxisScale& scale, int most) {
  const auto first = static_cast<int>(std::round(std::log10(scale.spec.linearBelow))) + 1;
  const int step = static_cast<int>(std::ceil((scale.high - scale.low) / std::max(most, 2)));
  Ticks ticks{{0, "0"}};
  for (int exponent = first; exponent - first < std::max(scale.high, -scale.low); exponent += step) {
    const double position = positionOn(scale.spec, std::pow(10, exponent));
    ticks.emplace_back(position, powerOfTen(exponent));
    ticks.insert(ticks.begin(), {-position, "−" + powerOfTen(exponent)});
  }
  std::erase_if(ticks, [&](const auto& tick) { return tick.first < scale.low || tick.first > scale.high; });
  return ticks;
}

}  // namespace

double positionOn(const AxisSpec& axis, double value) {
  if (!axis.logarithmic) return value;
  return axis.linearBelow > 0 ? std::asinh(value / axis.linearBelow / 2) / std::numbers::ln10 : std::log10(value);
}

double valueOn(const AxisSpec& axis, double position) {
  if (!axis.logarithmic) return position;
  return axis.linearBelow > 0 ? 2 * axis.linearBelow * std::sinh(position * std::numbers::ln10)
                              : std::pow(10, position);
}

double AxisScale::shareOf(double value) const {
  constexpr double kJustInside = 0.005;
  constexpr double kFarOutside = 1e3;
  const double position = positionOn(spec, value);
  return position == -kInfinity ? kJustInside : std::clamp((position - low) / (high - low), -kFarOutside, kFarOutside);
}

std::vector<AxisScale> scalesOf(std::span<const Plot> panels, const PlotState& state) {
  constexpr double kDecadesEachSide = 3;
  std::vector<AxisScale> scales;
  for (AxisSpec spec : panels.front()->axes) {
    const Index axis = std::ssize(scales);
    spec.logarithmic = spec.logarithmic != state.rescaledAxes.contains(spec.label);
    Interval values;
    if (spec.logarithmic) forEachValue(panels, state, axis, [&](double value) { values.include(value); });
    if (values.low < 0)
      spec.linearBelow = std::pow(10, std::round(std::log10(std::max(values.high, -values.low))) - kDecadesEachSide);
    Interval positions;
    forEachValue(panels, state, axis, [&](double value) { positions.include(positionOn(spec, value)); });
    positions = positions.padded(spec);
    scales.push_back({spec, positions.low, positions.high});
  }
  if (state.view && panels.front()->geometry == Geometry::Plane) {
    scales[0] = {scales[0].spec, state.view->left(), state.view->right()};
    scales[1] = {scales[1].spec, state.view->top(), state.view->bottom()};
  }
  return scales;
}

Ticks ticksOf(const AxisScale& scale, int most) {
  const auto& [axis, low, high] = scale;
  Ticks ticks;
  if (axis.logarithmic && axis.linearBelow > 0) ticks = signedPowers(scale, most);
  if (ticks.size() > 1) return ticks;
  if (axis.logarithmic && axis.linearBelow == 0 && high - low < 2) {
    for (const std::vector<int>& digits : {std::vector{1, 2, 5}, std::vector{1, 3}}) {
      ticks = steppedPowers(scale, digits);
      if (ticks.size() > 2 && std::ssize(ticks) <= most) return ticks;
    }
    ticks.clear();
  }
  if (axis.logarithmic && (axis.linearBelow > 0 || std::floor(high) - std::ceil(low) < 1)) {
    // Too short for two powers of ten.
    Ticks plain =
        ticksOf({{.wholeNumbers = axis.wholeNumbers}, valueOn(axis, low), valueOn(axis, high)}, std::min(most, 5));
    for (auto& [position, label] : plain) position = positionOn(axis, position);
    return plain;
  }
  double step = roundStep((high - low) / std::max(most, 2));
  // One tick alone gives no scale.
  for (int tries = 0; tries < 2 && std::floor(high / step) - std::ceil(low / step) < 1; ++tries)
    step = roundStep(0.39 * step);
  if (axis.logarithmic || axis.wholeNumbers) step = std::max(step, 1.0);
  const double first = std::ceil(low / step);
  for (int k = 0; k < 50 && (first + k) * step <= high; ++k) {
    const double position = (first + k) * step;
    const double largest = std::max(-low, high);
    const QString plain = axis.wholeNumbers ? countLabel(position + 0.0, largest) : tickLabel(position, step, largest);
    ticks.emplace_back(position, axis.logarithmic ? powerOfTen(static_cast<int>(position)) : plain);
  }
  return ticks;
}

}  // namespace smop
