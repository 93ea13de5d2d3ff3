#include "core/run/run_result.h"

#include <algorithm>

namespace smop {
namespace {

std::string sentenceOn(Coverage coverage, bool isThinned) {
  if (coverage == Coverage::BestFound)
    return "This is the best front found: not every combination of values was tried.";
  if (coverage == Coverage::EachSolved)
    return "Every combination of the discrete values was tried, each with a local search of the continuous ones.";
  return std::string("Every combination was evaluated, so ") +
         (isThinned ? "these points are part of the exact front" : "the front is exact") +
         (coverage == Coverage::ExactOnTerms ? " for the draws or rows used." : ".");
}

}  // namespace

std::string ProblemInfo::axisLabel(Index objective) const {
  if (features)
    return "f" + subscriptText(objective + 1) + (tradeOff == TradeOff::Groups ? ": loss + ridge, " : ": ") +
           objectiveNames[objective];
  return objectiveNames[objective] + (design.signOf(objective) < 0 ? " (maximised)" : "");
}

std::string ProblemInfo::givenName(Index objective) const {
  return features || objectiveNames[objective] == "f" + subscriptText(objective + 1) ? "" : objectiveNames[objective];
}

std::string ProblemInfo::failureOf(StopReason reason, Index function) const {
  if (reason != StopReason::Unbounded) {
    return std::string(nameOf(reason).phrase) + (isFailure(reason) ? "" : " before it had a feasible point") +
           ("; the nearest breaks the constraint " + inQuotes(design.constraintNames[function - objectiveCount()]));
  }
  return "failed: the objective " + inQuotes(objectiveNames[function]) + " is unbounded " +
         (design.signOf(function) > 0 ? "below" : "above");
}

std::string MethodResult::outcome() const {
  return failure.empty() ? nameOf(stop.value_or(StopReason::Request)).phrase : failure;
}

Strings MethodResult::remarks() const {
  Strings sentences;
  if (!stop || isFailure(*stop) || rounds.empty()) return check.findings;
  if (front.size() == 0 && rounds.back().points == 0)
    return {front.constraints.rows() > 0 ? "It had no feasible point by then." : "It had no point by then."};
  const Caveats& caveats = front.caveats;
  if (caveats.coverage != Coverage::NoneDiscrete)
    sentences.push_back(sentenceOn(caveats.coverage, stop == StopReason::Points));
  if (front.size() == 1 && (stop == StopReason::Complete || stop == StopReason::Exhausted)) {
    sentences.emplace_back(stop == StopReason::Complete
                               ? "The objectives do not conflict: one point is best in them all."
                               : "The objectives do not seem to conflict: one point beats all others found.");
  }
  if (const auto limit = caveats.searchCutBy) {
    const char* cause = limit == StopReason::Time          ? "The limit on time"
                        : limit == StopReason::Evaluations ? "The limit on FEV"
                        : limit == StopReason::Rounds      ? "The limit on rounds"
                                                           : "The stop";
    sentences.push_back(cause + std::string(" cut the search short, so a better front or a piece may be missing."));
  }
  if (caveats.wasStillDiscovering)
    sentences.emplace_back("The search was still making discoveries when it ended, so there may be more.");
  constexpr Index kPointsPerUsualLoss = 20;
  if (caveats.droppedWhenExact * kPointsPerUsualLoss > front.size()) {
    const bool wasCut = stop == StopReason::Request || stop == StopReason::Time || stop == StopReason::Evaluations;
    sentences.push_back("Of the " + countText(front.size() + caveats.droppedWhenExact) +
                        " found with smoothed statistics, " + countText(front.size()) + " remain with the exact ones" +
                        (wasCut ? ", as far as there was time to take those." : "."));
  }
  if (caveats.nonStationary > 0) {
    sentences.push_back(
        countText(caveats.nonStationary) + " of " + countText(front.size(), "point") +
        (caveats.nonStationary == 1 ? " is not stationary, with ω = " : " are not stationary, with a median ω of ") +
        roundedText(caveats.theirMedianOmega, 2) + ".");
  }
  sentences.insert(sentences.end(), check.findings.begin(), check.findings.end());
  return sentences;
}

double MethodResult::accuracy() const {
  if (front.caveats.wasSmoothed) return kFitAccuracyWhenSmoothed;
  // While it runs there are only the rounds to go by.
  const bool isFitted =
      front.size() > 0 ? front.hasFittedPoints() : std::ranges::count(rounds, Phase::Fit, &RoundRecord::phase) > 0;
  return isFitted ? kFitAccuracy : 0;
}

double readingOf(Clock clock, Index steps, const Work& work) {
  if (clock == Clock::Seconds) return work.seconds;
  return static_cast<double>(clock == Clock::Fev ? work.fev : steps);
}

Work MethodResult::workAfter(Index stepsMade) const {
  if (stepsMade == 0) return {};
  return trace.empty() ? rounds[stepsMade - 1].work : trace[stepsMade - 1].work;
}

Index MethodResult::stepsBy(Clock clock, double reading) const {
  Index low = 0;
  for (Index high = steps(); low < high;) {
    const Index middle = (low + high + 1) / 2;
    if (readingOf(clock, middle, workAfter(middle)) <= reading) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

void MethodResult::addRound(RoundRecord round) {
  std::size_t bytes = round.values->size() * sizeof(double);
  std::vector<RoundRecord*> kept;
  for (RoundRecord& earlier : rounds) {
    if (!earlier.values) continue;
    bytes += earlier.values->size() * sizeof(double);
    kept.push_back(&earlier);
  }
  while (bytes > kHistoryBytes && !kept.empty()) {
    for (std::size_t k = 0; k < kept.size(); k += 2)
      bytes -= std::exchange(kept[k]->values, nullptr)->size() * sizeof(double);
    std::erase_if(kept, [](const RoundRecord* earlier) { return !earlier->values; });
  }
  std::ranges::move(std::exchange(round.followed, {}), std::back_inserter(followed));
  rounds.push_back(std::move(round));
}

bool RunResult::wasStopped() const {
  return std::ranges::any_of(methods, [](const MethodResult& method) { return method.stop == StopReason::Request; });
}

}  // namespace smop
