#include "core/front/stages/stretch_fitter.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/front/geometry/gap_planner.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

/// Enough that an error cannot be small at all of them by chance.
constexpr Index kLeastProbes = 4;
/// Probes may have this share of the tolerance on ω, as it may be a little larger between them.
constexpr double kProbeShare = 0.8;
/// A curve that needs more nodes bends sharply somewhere, and its halves need fewer in all.
constexpr Index kMostNodes = 24;
constexpr double kMostExpectedNodes = kMostNodes - 2;
/// The error between the probes may be a few times that at them.
constexpr double kFitMargin = 0.25;
/// With this many samples a smooth stretch's error falls fast. If a round does not halve it, there is a kink.
constexpr Index kSamplesToJudgeProgress = 16;
constexpr double kLeastProgress = 0.5;
constexpr Index kMostSamples = 48;
/// A stretch with fewer points than this costs as much to fit as to evaluate.
constexpr double kLeastPointsToFit = 32;

/// A front that is rough everywhere costs at most this share more than evaluating it at once.
constexpr double kMostProbesPerPoint = 0.4;

double scaledOmega(const FrontPoint& point, const Vector& scale) {
  return point.values.allFinite() && point.gradients.allFinite()
             ? stationarity(point.gradients * scale.asDiagonal()).omega
             : kInfinity;
}

/// ω is smooth between the samples, so a few places for each show its largest value.
bool staysCritical(const Stretch& stretch, const Vector& scale, double tolerance) {
  constexpr Index kPlacesPerSample = 4;
  return std::ranges::all_of(chebyshevPoints(kPlacesPerSample * stretch.sampleCount()),
                             [&](double place) { return scaledOmega(stretch.pointAt(place), scale) <= tolerance; });
}

/// ω starts at about the gradients' length, and falls by the same factor with each node.
bool needsTooManyNodes(const Stretch& stretch, double omega, double gradientLength, double tolerance) {
  const double fallPerNode = std::log(gradientLength / omega) / static_cast<double>(stretch.nodeCount());
  return stretch.nodeCount() >= kFirstNodes &&
         !(std::log(gradientLength / tolerance) <= kMostExpectedNodes * fallPerNode);
}

FrontPoints pointsAt(const Stretch& stretch, const std::vector<double>& places, const Execution& execution) {
  constexpr Index kPointsPerTask = 64;
  FrontPoints points(places.size());
  execution.forEach((std::ssize(places) + kPointsPerTask - 1) / kPointsPerTask, [&](Index task) {
    for (Index p = task * kPointsPerTask; p < std::min(std::ssize(places), (task + 1) * kPointsPerTask); ++p) {
      points[p] = stretch.pointAt(places[p]);
      points[p].slope = std::exchange(points[p].gradients, {}).colwise().norm().minCoeff();
      points[p].isFitted = true;
    }
  });
  return points;
}

}  // namespace

void StretchFitter::locateParts(const ScaledFront& front, const std::vector<bool>& holes) {
  decltype(parts_) located;
  for (Index first = 0, last = 1; last < front.size(); ++last) {
    if (holes[last - 1]) {
      first = last;
    } else if (last + 1 == front.size() || holes[last] || cuts_.contains(front.points[last].id)) {
      const std::pair key(front.points[first].id, front.points[last].id);
      Part& part = located[key] = std::move(parts_[key]);
      part.first = std::exchange(first, last);
      part.last = last;
    }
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
void StretchFitter::shapeParts(const ScaledFront& front, const std::vector<bool>& holes) {
  const bool canAfford = static_cast<double>(probesMade_) <= kMostProbesPerPoint * static_cast<double>(front.wanted);
  std::size_t cuts = 0;
  do {
    cuts = cuts_.size();
    locateParts(front, holes);
    for (auto& [ends, part] : parts_) {
      const bool isLong = front.position(part.last) - front.position(part.first) >= kLeastPointsToFit * front.spacing();
      const bool hasGradients =
          front.points[part.first].gradients.size() > 0 && front.points[part.last].gradients.size() > 0;
      if (part.state != State::Fitted && !(canAfford && isLong && hasGradients)) part.close();
      if (part.state != State::NeedsShape) continue;
      const Index nodesBefore = part.stretch ? part.stretch->nodeCount() : 0;
      part.stretch = std::make_unique<Stretch>(front, part.first, part.last, kMostNodes);
      part.state = State::Shaped;
      part.fitError = kInfinity;
      if (part.shapeIsSlow || part.stretch->nodeCount() <= nodesBefore) halve(part, front);
    }
  } while (cuts != cuts_.size());
}

std::optional<FrontPoints> StretchFitter::probe(const ScaledFront& front, const std::vector<bool>& holes,
                                                Corrector& corrector, const Evaluator* sample) {
  shapeParts(front, holes);
  std::vector<Part*> open;
  for (auto& [ends, part] : parts_) {
    if (part.state == State::Shaped) open.push_back(&part);
  }
  if (open.empty()) return std::nullopt;

  std::vector<std::vector<double>> places;
  std::vector<Guess> guesses;
  for (Part* part : open) {
    const Stretch& stretch = *part->stretch;
    const Index count =
        stretch.sampleCount() == 2 ? kFirstNodes - 2 : std::max(kLeastProbes, kFirstNodes / std::ssize(open));
    for (const double place : places.emplace_back(stretch.nextPlaces(count))) guesses.push_back(stretch.guessAt(place));
    part->foreseenOmega = 0;
    if (sample != nullptr) anticipate(*part, places.back(), std::span(guesses).last(count), front, corrector, *sample);
  }
  probesMade_ += std::ssize(guesses);
  FrontPoints evaluated = corrector.evaluate(guesses);

  std::vector<Guess> missed;
  FrontPoints toCorrect;
  for (Index k = 0, first = 0; k < std::ssize(open); first += std::ssize(places[k++])) {
    const std::span probes = std::span(evaluated).subspan(first, places[k].size());
    if (judgeShape(*open[k], places[k], probes, front, corrector.tolerance())) {
      judgeFit(*open[k], places[k], probes, front, corrector.tolerance());
    } else {
      std::ranges::move(std::span(guesses).subspan(first, probes.size()), std::back_inserter(missed));
      std::ranges::move(probes, std::back_inserter(toCorrect));
    }
  }
  FrontPoints found = corrector.correct(missed, std::move(toCorrect), front);
  std::ranges::move(std::exchange(newCuts_, {}), std::back_inserter(found));
  return found;
}

/// Where the sample shows that the probes will not be critical, it also shows which way they have to go.
void StretchFitter::anticipate(Part& part, const std::vector<double>& places, std::span<Guess> guesses,
                               const ScaledFront& front, const Corrector& corrector, const Evaluator& sample) {
  const Stretch& stretch = *part.stretch;
  if (stretch.sampleCount() > stretch.nodeCount()) return;
  const std::vector<Matrix> gradients = stretch.estimateGradients(places, sample);
  const Vector scale = front.equalisingScale();
  double omega = 0;
  for (const Matrix& estimate : gradients) omega = std::max(omega, stationarity(estimate * scale.asDiagonal()).omega);
  if (omega <= corrector.tolerance()) return;
  part.foreseenOmega = omega;
  for (std::size_t k = 0; k < places.size(); ++k) {
    Guess& guess = guesses[k];
    const Vector weights = weightsAcross(guess.tangent, gradients[k]);
    if (weights.size() == 0 || guess.x != stretch.xAt(places[k])) continue;
    const Vector step =
        corrector.context().pool->newtonStep(guess.x, weights, gradients[k] * weights, corrector.context().execution());
    if (step.norm() <= guess.radius) guess.x += step;
  }
}

/// Returns whether the probes lie on the polynomial and are critical.
bool StretchFitter::judgeShape(Part& part, const std::vector<double>& places, std::span<const FrontPoint> probes,
                               const ScaledFront& front, double tolerance) {
  const Stretch& stretch = *part.stretch;
  const Vector scale = front.equalisingScale();
  double omega = part.foreseenOmega;
  bool swings = false;
  for (std::size_t k = 0; k < places.size(); ++k) {
    omega = std::max(omega, scaledOmega(probes[k], scale));
    swings = swings || probes[k].x != stretch.xAt(places[k]);
  }
  const bool hasPassedBefore = stretch.sampleCount() > stretch.nodeCount();
  if (!swings && omega <= (hasPassedBefore ? 1 : kProbeShare) * tolerance) return true;
  const auto gradientLength = [&](Index end) { return (front.points[end].gradients * scale.asDiagonal()).norm(); };
  part.state = State::NeedsShape;
  part.shapeIsSlow =
      needsTooManyNodes(stretch, omega, std::max(gradientLength(part.first), gradientLength(part.last)), tolerance);
  return false;
}

void StretchFitter::judgeFit(Part& part, const std::vector<double>& places, std::span<const FrontPoint> probes,
                             const ScaledFront& front, double tolerance) {
  Stretch& stretch = *part.stretch;
  // The last probes test the fit through all the others.
  const std::size_t firstTest = places.size() - kLeastProbes;
  for (std::size_t k = 0; k < firstTest; ++k) stretch.addSample(places[k], probes[k]);
  double error = 0;
  for (std::size_t k = firstTest; k < places.size(); ++k)
    error = std::max(error, stretch.errorAt(places[k], probes[k], front.extent.span));
  const bool isStuck = stretch.sampleCount() >= kMostSamples || !std::isfinite(error) ||
                       (stretch.sampleCount() >= kSamplesToJudgeProgress && !(error < kLeastProgress * part.fitError));
  for (std::size_t k = firstTest; k < places.size(); ++k) stretch.addSample(places[k], probes[k]);
  part.fitError = error;
  if (error <= kFitMargin && staysCritical(stretch, front.equalisingScale(), tolerance)) {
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

std::optional<StretchFitter::Filling> StretchFitter::fill(const ScaledFront& front, const SolverContext& context) {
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

  bool allAreSmooth = true;
  for (std::size_t k = 0; k < waiting.size(); ++k) {
    const Stretch& stretch = *waiting[k]->stretch;
    const std::vector<double> places = stretch.evenPlaces(shares[k], front);
    FrontPoints points = pointsAt(stretch, places, context.execution());
    if (std::ssize(places) + 1 == shares[k] &&
        stretch.looksSmoothAt(places, points, front.extent.span, context.evaluator)) {
      std::ranges::move(points, std::back_inserter(filling.added));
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
