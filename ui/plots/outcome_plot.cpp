#include "ui/plots/outcome_plot.h"

#include <algorithm>
#include <cmath>

#include "ui/common/widgets.h"

namespace smop {
namespace {

constexpr int kTailLook = 3;

/// The value beyond which that share lies.
double borderOf(const std::vector<double>& sorted, const formula::Limit& share) {
  const auto rank =
      std::min(sorted.size() - 1, static_cast<std::size_t>(share.value * static_cast<double>(sorted.size())));
  return sorted[share.isUpper ? sorted.size() - 1 - rank : rank];
}

class Histogram {
 public:
  /// The rarest values are left out, or a heavy tail would squeeze the rest into one bar.
  Histogram(const std::vector<double>& sorted, double rareShare)
      : low_(borderOf(sorted, {rareShare, false})), high_(borderOf(sorted, {rareShare, true})) {
    constexpr double kMostBars = 40;
    if (low_ == high_) {
      const double room = low_ == 0 ? 1 : std::abs(low_) / 100;
      std::tie(low_, high_) = std::pair(low_ - room, high_ + room);
    }
    const auto count = static_cast<double>(sorted.size());
    percents_.resize(static_cast<std::size_t>(std::min(kMostBars, 2 + 2 * std::cbrt(count))));
    for (const double value : sorted) {
      if (value < low_ || value > high_) continue;
      percents_[std::min(percents_.size() - 1, static_cast<std::size_t>((value - low_) / width()))] += 100 / count;
    }
  }

  double peak() const { return std::ranges::max(percents_); }

  /// The outline of the bars between two values, from the axis and back to it.
  std::vector<QPointF> outline(double from, double to) const {
    std::vector<QPointF> points;
    for (std::size_t k = 0; k < percents_.size(); ++k) {
      const double left = std::max(from, low_ + static_cast<double>(k) * width());
      const double right = std::min(to, low_ + static_cast<double>(k + 1) * width());
      if (left >= right) continue;
      if (points.empty()) points.emplace_back(left, 0);
      points.insert(points.end(), {{left, percents_[k]}, {right, percents_[k]}});
    }
    if (!points.empty()) points.insert(points.end(), {{points.back().x(), 0}, {kUndefined, kUndefined}});
    return points;
  }

 private:
  double width() const { return (high_ - low_) / static_cast<double>(percents_.size()); }

  double low_;
  double high_;
  std::vector<double> percents_;
};

std::string percentOf(double share) { return roundedText(100 * share, share < 0.1 ? 2 : 3) + "%"; }

}  // namespace

Plot outcomePlot(const Tracks& tracks, const PointOutcome& found) {
  constexpr double kRareShare = 2e-4;
  PlotData plot = startPlot({}, tracks, QObject::tr("It has no value here."));
  if (found.values.empty()) return finishPlot(std::move(plot));
  const formula::Outcome& outcome = found.outcome;
  plot.axes = {{.label = qt(outcome.label)}, {.label = "%"}};
  const Histogram histogram(found.values, std::min(kRareShare, outcome.tail.value_or(formula::Limit{1}).value / 10));
  const auto addBars = [&](const QString& name, int look, double from, double to) {
    plot.series.push_back(
        {.name = name, .kind = Series::Kind::Area, .look = look, .points = histogram.outline(from, to), .size = 0});
    plot.series.push_back({.name = {}, .look = look, .points = histogram.outline(from, to), .size = 0});
  };
  // Without a tail of its own, what lies beyond the limit is marked.
  const formula::Limit edge = outcome.tail
                                  ? formula::Limit{borderOf(found.values, *outcome.tail), outcome.tail->isUpper}
                                  : outcome.limit.value_or(formula::Limit{kInfinity});
  const QString tailName =
      outcome.tail && outcome.tail->value > 0 ? qt(percentOf(outcome.tail->value)) + QObject::tr(" tail") : "";
  addBars(edge.isUpper ? "" : tailName, edge.isUpper ? tracks.methods.front().look : kTailLook, -kInfinity, edge.value);
  addBars(edge.isUpper ? tailName : "", edge.isUpper ? kTailLook : tracks.methods.front().look, edge.value, kInfinity);
  if (outcome.limit) {
    plot.series.push_back({.name = QObject::tr("limit"),
                           .points = {{outcome.limit->value, 0}, {outcome.limit->value, histogram.peak()}},
                           .dash = 1,
                           .size = 0});
  }
  return finishPlot(std::move(plot));
}

QString outcomeText(const PointOutcome& found) {
  const formula::Outcome& outcome = found.outcome;
  const auto [low, chance, high] = found.chance;
  Strings sentences;
  if (outcome.limit && !std::isnan(chance)) {
    const std::string what = outcome.isChance         ? "Fails"
                             : outcome.limit->isUpper ? "Above its limit"
                                                      : "Below its limit";
    sentences.push_back(what + " in " + (chance > 0 ? percentOf(chance) : "none") + " of " + found.terms +
                        " (95% interval: " + (chance > 0 ? percentOf(low) + " to " : "up to ") + percentOf(high) +
                        ").");
  }
  if (outcome.tail && !found.values.empty()) {
    const std::string of = sentences.empty() ? " of " + found.terms : "";
    const std::string border = roundedText(borderOf(found.values, *outcome.tail), 3);
    sentences.push_back(outcome.tail->value == 0
                            ? (outcome.tail->isUpper ? "The largest" : "The least") + of + " is " + border + "."
                            : percentOf(outcome.tail->value) + of +
                                  (outcome.tail->isUpper ? " lie above " : " lie below ") + border + ".");
  }
  return qt(sentences.empty() ? "On " + found.terms + "." : join(sentences, " "));
}

}  // namespace smop
