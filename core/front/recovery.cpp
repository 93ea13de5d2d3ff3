#include "core/front/recovery.h"

#include <algorithm>
#include <bit>

#include "core/base/errors.h"
#include "core/base/stopwatch.h"
#include "core/front/archive.h"

namespace smop {
namespace {

/// A descent that was cut short is no end of the front, whatever it was heading for.
Support everyObjective(const Shape& shape) { return Support().set() >> (kMaxObjectives - shape.termCounts.size()); }

/// They are true points even if the time runs out before ω is known.
void measureIfThereIsTime(FrontState& state, FrontPoints& points) {
  try {
    state.corrector().measure(points);
  } catch (const Cancelled&) {
    return;
  }
}

void addEvaluated(FrontState& state) {
  FrontPoints evaluated = std::exchange(state.salvage.evaluated, {});
  for (FrontPoint& point : evaluated) point.support = everyObjective(state.shape());
  std::erase_if(evaluated, [&](const FrontPoint& point) { return !state.corrector().admits(point); });
  evaluated = mergeDistinct({}, std::move(evaluated), separationOfCopies(state.wanted()), state.wanted());
  measureIfThereIsTime(state, evaluated);
  state.add(std::move(evaluated));
}

/// The best in each objective, and then the others from coarse to fine.
std::vector<Index> mostTellingFirst(const FrontPoints& points, Index objectives) {
  std::vector<Index> order;
  std::vector<bool> isTaken(points.size());
  const auto take = [&](Index p) {
    if (!isTaken[p]) order.push_back(p);
    isTaken[p] = true;
  };
  for (Index i = 0; i < objectives && !points.empty(); ++i) {
    const auto estimate = [i](const FrontPoint& point) {
      return point.support[i] && point.values.size() > 0 && !std::isnan(point.values[i]) ? point.values[i] : kInfinity;
    };
    take(std::ranges::min_element(points, {}, estimate) - points.begin());
  }
  for (auto stride = static_cast<Index>(std::bit_ceil(points.size())); stride > 0; stride /= 2) {
    for (Index p = 0; p < std::ssize(points); p += stride) take(p);
  }
  return order;
}

/// What meets a constraint on a sample need not meet it on all terms, so that is corrected.
void addBatch(FrontState& state, std::vector<Vector> xs) {
  Corrector& corrector = state.corrector();
  FrontPoints evaluated = corrector.evaluate(std::move(xs));
  std::erase_if(evaluated, [](const FrontPoint& point) { return !point.values.allFinite(); });
  if (evaluated.empty()) return;
  const FrontPoints around = evaluated;
  state.salvage.evaluated = evaluated;
  addEvaluated(state);
  std::erase_if(evaluated, [&](const FrontPoint& point) { return corrector.admits(point); });
  std::vector<Guess> guesses;
  for (const FrontPoint& point : evaluated)
    guesses.push_back({point.x, {}, everyObjective(state.shape()), corrector.context().options.trustRegion.radius});
  corrector.correct(guesses, std::move(evaluated), {around, state.options().points});
}

/// Each batch takes about three times as long as all before it.
void addCandidates(FrontState& state, const FrontPoints& candidates, double seconds) {
  constexpr Index kGrowth = 4;
  const Evaluator& evaluator = state.corrector().evaluator();
  const Index termsOfPoint = evaluator.termsIn(state.shape().termCounts);
  const std::vector<Index> order = mostTellingFirst(candidates, evaluator.count());
  const Stopwatch stopwatch;
  try {
    for (Index done = 0; done < std::ssize(order) && (done == 0 || kGrowth * stopwatch.seconds() < seconds);) {
      const Index affordable = std::max<Index>(1, evaluator.account().fevLeft() / termsOfPoint);
      const Index count =
          std::min({std::max(evaluator.count(), (kGrowth - 1) * done), std::ssize(order) - done, affordable});
      std::vector<Vector> xs;
      for (const Index p : std::span(order).subspan(done, count)) xs.push_back(candidates[p].x);
      addBatch(state, std::move(xs));
      addEvaluated(state);
      done += count;
    }
  } catch (const LimitReached&) {
    addEvaluated(state);
  }
  state.salvage = {};
}

}  // namespace

void recoverRound(FrontState& state) {
  addEvaluated(state);
  const FrontPoints pending = std::exchange(state.salvage.pending, {});
  if (state.front().empty()) addCandidates(state, pending, 0);
}

void recoverFront(FrontState& state, double seconds) {
  const Evaluator& whole = state.plan().onAllTerms.evaluator;
  if (!state.salvage.evaluated.empty()) addEvaluated(state);
  FrontPoints candidates = std::exchange(state.salvage.pending, {});
  if (state.isOnSample()) {
    const FrontPoints sampled = state.leaveSample();
    candidates.insert(candidates.begin(), sampled.begin(), sampled.end());
    whole.account().enter(Phase::Move);
  }
  state.progress.estimate.reset();
  measureIfThereIsTime(state, state.front());
  if (candidates.empty()) return;
  if (state.front().empty()) whole.account().overdraw(whole.termsIn(whole.shape().termCounts));
  addCandidates(state, candidates, seconds);
  for (const FrontPoint& point : state.front()) state.progress.log.noteOmega(point.omega);
}

}  // namespace smop
