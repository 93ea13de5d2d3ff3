#include "core/run/spending.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

double fevIn(const Spending& spending, std::initializer_list<Phase> phases) {
  std::int64_t sum = 0;
  for (const Phase phase : phases) sum += spending.fev[phase];
  return static_cast<double>(sum);
}

/// A share of the cost is a share of the terms times a share of the evaluations. This tells which is the smaller.
bool isOwedToSample(double shareOfCost, double shareOfTerms) { return shareOfTerms <= shareOfCost / shareOfTerms; }

std::string causeInSearch(const Spending& a, const Spending& b, double shareOfCost) {
  if (isOwedToSample(shareOfCost, static_cast<double>(a.termsInSearch) / static_cast<double>(b.termsInSearch)))
    return "it searched on " + countText(a.termsInSearch) + " of " + countText(a.allTerms, "term");
  return "its search evaluated fewer points";
}

std::string causeInIterations(const Spending& a, const Spending& b, double shareOfCost) {
  const double shareOfIterations = static_cast<double>(a.iterations) / static_cast<double>(b.iterations);
  const double shareOfEach = shareOfCost / shareOfIterations;
  if (shareOfIterations < shareOfEach)
    return "it made " + countText(a.iterations, "iteration") + " against " + countText(b.iterations);
  if (isOwedToSample(shareOfEach, a.termsPerIteration / b.termsPerIteration))
    return "its iterations used " + countText(std::llround(a.termsPerIteration)) + " of " +
           countText(a.allTerms, "term") + " on average";
  return "its iterations evaluated fewer points";
}

}  // namespace

Spending Spending::of(const MethodResult& method, Index steps, const Sizes& termCounts) {
  Spending spending;
  if (steps == 0 || termCounts.empty()) return spending;
  const Index sharers = std::ranges::min(termCounts) == std::ranges::max(termCounts) ? std::ssize(termCounts) : 1;
  std::int64_t sampled = 0;
  if (method.rounds.empty()) {
    spending.fev[Phase::Iterate] = method.workAfter(steps).fev;
    spending.iterations = steps;
    for (Index k = 0; k < steps; ++k) sampled += totalTerms(method.trace[k].step.sizes);
  } else {
    spending.fev = method.rounds[steps - 1].fevByPhase;
    spending.termsInSearch = method.rounds.front().terms / sharers;
    for (const RoundRecord& round : std::span(method.rounds).first(steps)) {
      spending.iterations += round.accepted + round.rejected;
      sampled += round.sampledTerms;
    }
  }
  spending.termsPerIteration =
      static_cast<double>(sampled) / static_cast<double>(sharers * std::max<Index>(1, spending.iterations));
  spending.allTerms = totalTerms(termCounts) / sharers;
  return spending;
}

std::string causeOfSaving(const Spending& cheaper, const Spending& dearer) {
  using enum Phase;
  const auto saving = [&](std::initializer_list<Phase> phases) {
    return fevIn(dearer, phases) - fevIn(cheaper, phases);
  };
  const auto share = [&](std::initializer_list<Phase> phases) {
    return fevIn(cheaper, phases) / fevIn(dearer, phases);
  };
  if (cheaper.fev[Ends] > 0 && dearer.fev[Ends] > 0) {
    if (saving({Ends, Outline, Search}) >= saving({Move, Fit, Fill}))
      return causeInSearch(cheaper, dearer, share({Ends, Outline, Search}));
    return saving({Move}) > saving({Fit, Fill}) ? "it spent less on moving points from a sample to all terms"
                                                : "it evaluated fewer points to fill the front";
  }
  if (cheaper.fev[Iterate] > 0 && dearer.fev[Iterate] > 0) {
    return saving({Iterate}) >= saving({Select}) ? causeInIterations(cheaper, dearer, share({Iterate}))
                                                 : "it had fewer points to evaluate on all terms";
  }
  return {};
}

}  // namespace smop
