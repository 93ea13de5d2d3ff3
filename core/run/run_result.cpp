#include "core/run/run_result.h"

#include <algorithm>

namespace smop {

std::string subscriptText(Index number) {
  std::string text;
  for (const char digit : std::to_string(number))
    text += std::string_view("₀₁₂₃₄₅₆₇₈₉").substr(3 * static_cast<std::size_t>(digit - '0'), 3);
  return text;
}

std::string ProblemInfo::axisLabel(Index objective) const {
  return "f" + subscriptText(objective + 1) + (features ? ": loss + ridge, " + objectiveNames[objective] : "");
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
