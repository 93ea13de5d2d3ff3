#include "ui/plots/axis_scale.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

double positionOn(const AxisSpec& axis, double value) { return axis.logarithmic ? std::log10(value) : value; }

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
    // A logarithmic axis always shows two powers of ten.
    if (axis.logarithmic && std::floor(high) - std::ceil(low) < 1)
      return {std::floor(low - 1e-9) - 0.05, std::ceil(high + 1e-9) + 0.05};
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
  const bool isExtreme = largest >= 1e6 || largest < 1e-4;
  const int exponent = isExtreme ? decade(largest) : 0;
  const QString digits =
      QString::number(value / std::pow(10, exponent), 'f', std::max(0, exponent - decade(step))).replace('-', u'−');
  return isExtreme ? digits + "·" + powerOfTen(exponent) : digits;
}

}  // namespace

QPointF toAxes(const PlotData& plot, QPointF value) {
  return {positionOn(plot.x, value.x()), positionOn(plot.y, value.y())};
}

QPointF fromAxes(const PlotData& plot, QPointF position) {
  return {plot.x.logarithmic ? std::pow(10, position.x()) : position.x(),
          plot.y.logarithmic ? std::pow(10, position.y()) : position.y()};
}

bool isSwitchedOff(const Series& series, const QSet<QString>& hiddenNames) {
  return hiddenNames.contains(series.name) || hiddenNames.contains(series.facet);
}

QRectF fullView(std::span<const Plot> plots, const QSet<QString>& hiddenNames) {
  Interval x;
  Interval y;
  for (const Plot& plot : plots) {
    for (const Series& series : plot->series) {
      if (isSwitchedOff(series, hiddenNames)) continue;
      for (const QPointF point : series.points) {
        x.include(positionOn(plot->x, point.x()));
        y.include(positionOn(plot->y, point.y()));
      }
      for (const QPointF range : series.range) {
        y.include(positionOn(plot->y, range.x()));
        y.include(positionOn(plot->y, range.y()));
      }
    }
  }
  x = x.padded(plots.front()->x);
  y = y.padded(plots.front()->y);
  return {QPointF(x.low, y.low), QPointF(x.high, y.high)};
}

std::vector<std::pair<double, QString>> ticksOf(const AxisSpec& axis, double low, double high, int most) {
  if (!axis.fixedTicks.empty()) return axis.fixedTicks;
  std::vector<std::pair<double, QString>> ticks;
  if (axis.logarithmic && std::floor(high) - std::ceil(low) < 1) {
    // Zoomed in between two powers of ten.
    ticks = ticksOf({}, std::pow(10, low), std::pow(10, high), most);
    for (auto& [position, label] : ticks) position = std::log10(position);
    return ticks;
  }
  double step = roundStep((high - low) / std::max(most, 3));
  if (axis.logarithmic || axis.wholeNumbers) step = std::max(step, 1.0);
  const double first = std::ceil(low / step);
  for (int k = 0; k < 50 && (first + k) * step <= high; ++k) {
    const double position = (first + k) * step;
    ticks.emplace_back(position, axis.logarithmic ? powerOfTen(static_cast<int>(position))
                                                  : tickLabel(position, step, std::max(-low, high)));
  }
  return ticks;
}

}  // namespace smop
