#include "core/front/stages/stretch_fitter.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/front/geometry/gap_planner.h"

namespace smop {
namespace {

/// Enough that an error cannot be small at all of them by chance.
constexpr Index kLeastProbes = 4;

/// A curve that needs more nodes bends sharply somewhere, and its halves need fewer in all.
constexpr Index kMostNodes = 24;

/// The error between the probes may be a few times that at them.
constexpr double kFitMargin = 0.25;
/// A smooth stretch's error falls fast. If a round of probes does not halve it, there is a kink.
constexpr double kLeastProgress = 0.5;

/// A stretch with fewer points than this costs as much to fit as to evaluate.
constexpr double kLeastPointsToFit = 32;

/// A front that is rough everywhere costs at most this share more than evaluating it at once.
constexpr double kMostProbesPerPoint = 0.4;

FitUnits unitsOf(const ScaledFront& front, const Corrector& corrector) {
  return {corrector.rule().scaleOf(front), corrector.rule().lengthsOf(front, corrector.shape()), corrector.tolerance()};
}

/// The defect is smooth between the samples, so a few places for each show its largest value.
bool staysCritical(const Stretch& stretch, const FitUnits& units) {
  constexpr Index kPlacesPerSample = 4;
  return std::ranges::all_of(chebyshevPoints(kPlacesPerSample * stretch.sampleCount()), [&](double place) {
    return stretch.defectOf(stretch.xAt(place), stretch.fitAt(place), units) <= 1;
  });
}

/// The defect starts at about the gradients' length over the tolerance, and falls by the same factor with each node.
bool needsTooManyNodes(const Stretch& stretch, double defect, double firstDefect) {
  const double fallPerNode = std::log(firstDefect / defect) / static_cast<double>(stretch.nodeCount());
  return stretch.nodeCount() >= kFirstNodes && !(std::log(firstDefect) <= kMostNodes * fallPerNode);
}

}  // namespace

void StretchFitter::locateParts(const ScaledFront& front, const std::vector<bool>& breaks) {
  decltype(parts_) located;
  // A stretch ends at points with derivatives, so it stays the same when others are filled in beyond it.
  const auto isNode = [&](Index p) { return front.points[p].gradients.size() > 0; };
  for (Index first = 0, last = 0, p = 1; p <= front.size(); ++p) {
    const bool isBreak = p == front.size() || breaks[p - 1];
    if (!isBreak && isNode(p)) last = p;
    const bool isEnd = isBreak || cuts_.contains(front.points[p].id);
    if (isEnd && first < last && isNode(first)) {
      const std::pair key(front.points[first].id, front.points[last].id);
      Part& part = located[key] = std::move(parts_[key]);
      part.first = first;
      part.last = last;
    }
    if (isEnd || !isNode(first)) first = p;
  }
  parts_ = std::move(located);
}

void StretchFitter::halve(Part& part, const ScaledFront& front) {
  part.close();
  if (part.last - part.first < 2) return;
  const std::vector<double> places = placesBetween(front, part.first, part.last);
  const auto middle = std::ranges::min_element(places.begin() + 1, places.end() - 1, {},
                                               [](double place) { return std::abs(place - 0.5); });
  cuts_.insert(front.points[part.first + (middle - places.begin())].id);
}

/// Gives a polynomial through its latest points to each part that needs one, or halves it, or gives it up.
void StretchFitter::shapeParts(const ScaledFront& front, const std::vector<bool>& breaks, const Shape& shape) {
  const bool canAfford = static_cast<double>(probesMade_) <= kMostProbesPerPoint * static_cast<double>(front.wanted);
  std::size_t cuts = 0;
  do {
    cuts = cuts_.size();
    locateParts(front, breaks);
    for (auto& [ends, part] : parts_) {
      const bool isLong = front.position(part.last) - front.position(part.first) >= kLeastPointsToFit * front.spacing();
      if (part.state != State::Fitted && !(canAfford && isLong)) part.close();
      if (part.state != State::NeedsShape) continue;
      const Index nodesBefore = part.stretch ? part.stretch->nodeCount() : 0;
      part.stretch = std::make_unique<Stretch>(shape, front, part.first, part.last, kMostNodes);
      part.state = State::Shaped;
      part.fitError = kInfinity;
      if (part.shapeIsSlow || part.stretch->nodeCount() <= nodesBefore) halve(part, front);
    }
  } while (cuts != cuts_.size());
}

std::optional<FrontPoints> StretchFitter::probe(const ScaledFront& front, const std::vector<bool>& breaks,
                                                Corrector& corrector) {
  shapeParts(front, breaks, corrector.shape());
  std::vector<Part*> open;
  for (auto& [ends, part] : parts_) {
    if (part.state == State::Shaped) open.push_back(&part);
  }
  if (open.empty()) return std::nullopt;

  const FitUnits units = unitsOf(front, corrector);
  std::vector<std::vector<double>> places;
  std::vector<Guess> guesses;
  for (Part* part : open) {
    const Stretch& stretch = *part->stretch;
    const Index count =
        stretch.sampleCount() == 2 ? kFirstNodes - 2 : std::max(kLeastProbes, kFirstNodes / std::ssize(open));
    for (const double place : places.emplace_back(stretch.nextPlaces(count))) guesses.push_back(stretch.guessAt(place));
  }
  probesMade_ += std::ssize(guesses);
  FrontPoints evaluated = corrector.evaluate(guesses);

  std::vector<Guess> missed;
  FrontPoints toCorrect;
  for (Index k = 0, first = 0; k < std::ssize(open); first += std::ssize(places[k++])) {
    const std::span probes = std::span(evaluated).subspan(first, places[k].size());
    if (judgeShape(*open[k], places[k], probes, front, units)) {
      judgeFit(*open[k], places[k], probes, front, units);
    } else {
      std::ranges::move(std::span(guesses).subspan(first, probes.size()), std::back_inserter(missed));
      std::ranges::move(probes, std::back_inserter(toCorrect));
    }
  }
  FrontPoints found = corrector.correct(missed, std::move(toCorrect), front);
  std::ranges::move(std::exchange(newCuts_, {}), std::back_inserter(found));
  return found;
}

/// Returns whether the probes lie on the polynomial and are critical.
bool StretchFitter::judgeShape(Part& part, const std::vector<double>& places, std::span<const FrontPoint> probes,
                               const ScaledFront& front, const FitUnits& units) {
  const Stretch& stretch = *part.stretch;
  double defect = 0;
  bool swings = false;
  for (std::size_t k = 0; k < places.size(); ++k) {
    defect = std::max(defect, stretch.defectOf(probes[k].x, evaluationOf(probes[k]), units));
    swings = swings || probes[k].x != stretch.xAt(places[k]);
  }

  if (!swings && defect <= 1) return true;
  const auto gradientLength = [&](Index end) {
    return (units.lengths.asDiagonal() * front.points[end].gradients * units.objectives.asDiagonal()).norm();
  };
  part.state = State::NeedsShape;
  part.shapeIsSlow = needsTooManyNodes(
      stretch, defect, std::max(gradientLength(part.first), gradientLength(part.last)) / units.tolerance);
  return false;
}

void StretchFitter::judgeFit(Part& part, const std::vector<double>& places, std::span<const FrontPoint> probes,
                             const ScaledFront& front, const FitUnits& units) {
  Stretch& stretch = *part.stretch;
  // The last probes test the fit through all the others.
  const std::size_t firstTest = places.size() - kLeastProbes;
  for (std::size_t k = 0; k < firstTest; ++k) stretch.addSample(places[k], probes[k]);
  double error = 0;
  for (std::size_t k = firstTest; k < places.size(); ++k)
    error = std::max(error, stretch.errorAt(places[k], probes[k], front.extent.span));
  const bool isStuck = stretch.sampleCount() >= 2 * kMostNodes || !(error < kLeastProgress * part.fitError);
  for (std::size_t k = firstTest; k < places.size(); ++k) stretch.addSample(places[k], probes[k]);
  part.fitError = error;
  if (error <= kFitMargin && staysCritical(stretch, units)) {
    part.state = State::Fitted;
  } else if (error <= kFitMargin || isStuck) {
    // The curve may be right with no node near its middle, so a probe serves.
    const auto middle = std::ranges::min_element(places, {}, [](double place) { return std::abs(place - 0.5); });
    if (part.last - part.first < 2) cuts_.insert(newCuts_.emplace_back(probes[middle - places.begin()]).id);
    halve(part, front);
  }
}

std::vector<bool> StretchFitter::fittedGaps(const ScaledFront& front) const {
  std::vector<bool> fitted(front.size() - 1);
  for (const auto& [ends, part] : parts_) {
    if (part.state == State::Fitted) std::fill(fitted.begin() + part.first, fitted.begin() + part.last, true);
  }
  return fitted;
}

std::optional<StretchFitter::Filling> StretchFitter::fill(const ScaledFront& front, const Corrector& corrector) {
  std::vector<Part*> waiting;
  std::vector<double> lengths;
  Filling filling{indices(front.size()), {}};
  for (auto& [ends, part] : parts_) {
    if (part.state != State::Fitted) continue;
    waiting.push_back(&part);
    lengths.push_back(front.position(part.last) - front.position(part.first));
    std::erase_if(filling.kept, [&waiting](Index p) { return waiting.back()->first < p && p < waiting.back()->last; });
  }
  if (waiting.empty()) return std::nullopt;
  const std::vector<Index> shares = apportion(lengths, front.wanted - std::ssize(filling.kept));

  const FitUnits units = unitsOf(front, corrector);
  bool allAreSmooth = true;
  for (std::size_t k = 0; k < waiting.size(); ++k) {
    const Stretch& stretch = *waiting[k]->stretch;
    const std::vector<double> places = stretch.evenPlaces(shares[k], front);
    auto points = std::ssize(places) + 1 == shares[k]
                      ? stretch.checkedPoints(places, units, front.extent.span, corrector.evaluator())
                      : std::nullopt;
    if (points) {
      std::ranges::move(*points, std::back_inserter(filling.added));
    } else {
      halve(*waiting[k], front);
      allAreSmooth = false;
    }
  }
  if (!allAreSmooth) return Filling{indices(front.size()), {}};
  for (Part* part : waiting) part->close();
  return filling;
}

}  // namespace smop
