#include "core/run/verdict.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace smop {
namespace {

constexpr const char* kMixed = "A mixed result: ";

double hypervolumeOf(const Score& score) {
  return score.front.hypervolume.isDefined() ? score.front.hypervolume.value : 0;
}
double omegaOf(const Score& score) { return score.omega.isDefined() ? score.omega.value : kInfinity; }

bool leadsIn(const char* key, const Score& a, const Score& b) {
  return isClearlyBetter(scoreColumn(Task::Front, key), a, b);
}
bool differIn(const char* key, const Score& a, const Score& b) { return leadsIn(key, a, b) || leadsIn(key, b, a); }

/// By the measure that ranks the methods: hypervolume, or for single runs ω.
bool outranks(Task task, const Score& a, const Score& b) {
  if (task == Task::Front) return leadsIn("hypervolume", a, b) || (hypervolumeOf(a) > 0 && hypervolumeOf(b) == 0);
  return isClearlyBetter(scoreColumn(task, "omega"), a, b) || (a.omega.isDefined() && !b.omega.isDefined());
}

/// "smaller holes (Γ)": the paper's metrics in which `a` leads. Empty if there are none.
std::string otherLeads(Task task, const Score& a, const Score& b) {
  Strings labels;
  for (const auto& [key, label] :
       {std::pair("purity", "more purity"), {"gamma", "smaller holes (Γ)"}, {"delta", "a more even spread (Δ)"}}) {
    if (task == Task::Front && leadsIn(key, a, b)) labels.emplace_back(label);
  }
  return listText(labels);
}

/// The best by quality, and of those as good, the cheapest.
Score takeLeader(Task task, std::vector<Score>& scores) {
  const auto rank = [&](const Score& score) {
    const bool isBeaten = std::ranges::any_of(scores, [&](const Score& other) { return outranks(task, other, score); });
    return std::tuple(isBeaten, !score.stop, score.front.points == 0 && !score.isProvisional, score.isImported,
                      score.work.fev);
  };
  const auto best = std::ranges::min_element(scores, {}, rank);
  Score leader = *best;
  scores.erase(best);
  return leader;
}

std::vector<Score> leadersOfRuns(Task task, const std::vector<Score>& scores) {
  std::map<int, std::vector<Score>> runs;
  for (const Score& score : scores) runs[score.run].push_back(score);
  if (runs.size() < 2) return scores;
  std::vector<Score> leaders;
  for (auto& [run, methods] : runs) leaders.push_back(takeLeader(task, methods));
  return leaders;
}

template <typename Number>
std::string shareText(Number part, Number whole) {
  return notationText(static_cast<double>(part) / static_cast<double>(whole), false, 2) +
         (part < whole ? " of " : " times ");
}

bool isCheaper(const Score& a, const Score& b) { return leadsIn("fev", a, b) || leadsIn("seconds", a, b); }

/// "0.4 of DMOP's FEV and 0.5 of its time, because ...", or nothing if they cost about the same. Where `b` has
/// just been named, it is "0.4 of the FEV and 0.5 of the time".
std::string costText(const Score& a, const Score& b, bool namesRival = true) {
  const std::string whoseFev = namesRival ? b.name + "'s FEV" : "the FEV";
  const std::string whoseTime = namesRival ? "its time" : "the time";
  const bool inTime = differIn("seconds", a, b);
  const std::string time = inTime ? shareText(a.work.seconds, b.work.seconds) + whoseTime : "";
  if (differIn("fev", a, b)) {
    const std::string fev = shareText(a.work.fev, b.work.fev) + whoseFev;
    std::string cause = leadsIn("fev", a, b) ? causeOfSaving(a.spending, b.spending) : "";
    if (!cause.empty()) cause.insert(0, ", because ");
    if (!inTime) return fev + cause;
    return leadsIn("fev", a, b) == leadsIn("seconds", a, b) ? fev + " and " + time + cause
                                                            : fev + cause + ", but " + time;
  }
  if (!inTime) return {};
  const bool hessiansExplain = differIn("hessians", a, b) && leadsIn("hessians", a, b) == leadsIn("seconds", a, b);
  return "about as many FEV" + (namesRival ? " as " + b.name : "") + " and " + time +
         (hessiansExplain ? ", with " + shareText(a.work.hessians, b.work.hessians) + "the Hessians" : "");
}

/// A sentence on the cheaper of the two, with a space before it; or nothing.
std::string costSentence(const Score& a, const Score& b) {
  if (!isCheaper(a, b) && !isCheaper(b, a)) return {};
  const bool isFirst = leadsIn("fev", a, b) || !isCheaper(b, a);
  return " " + (isFirst ? a.name + " used " + costText(a, b) : b.name + " used " + costText(b, a)) + ".";
}

std::string qualityText(Task task, const Score& a, const Score& b) {
  if (task == Task::Solve) return "ω " + roundedText(omegaOf(a), 2) + " against " + roundedText(omegaOf(b), 2);
  const auto text = [](const Score& score) {
    return roundedText(hypervolumeOf(score)) + errorText(score.front.hypervolume);
  };
  return "hypervolume " + text(a) + " against " + text(b);
}

/// Where each of two fronts leads in something: "A has more hypervolume (...), and B more purity". Otherwise empty.
std::string splitText(Task task, const Score& leader, const Score& rival) {
  const std::string ours = outranks(task, leader, rival)
                               ? "more " + replaceAll(qualityText(task, leader, rival), "volume ", "volume (") + ")"
                               : otherLeads(task, leader, rival);
  const std::string theirs = otherLeads(task, rival, leader);
  return ours.empty() || theirs.empty() ? "" : leader.name + " has " + ours + ", and " + rival.name + " " + theirs;
}

std::string stateOf(const Score& score) {
  if (score.stop) return " has finished";
  if (score.front.points > 0) return " has " + countText(score.front.points, "point");
  return score.isProvisional ? " has a provisional front from a sample" : " has no point yet";
}

std::string verdictUnderWay(Task task, const Score& leader, const Score& rival) {
  const std::string ahead = leader.name + " is ahead: ";
  if (task == Task::Front && rival.front.points == 0) {
    if (leader.front.points == 0 && !leader.isProvisional) return "No method has a point yet.";
    if (leader.front.points == 0 && rival.isProvisional)
      return "No clear difference so far: both fronts are provisional.";
    return ahead + "it" + stateOf(leader) + ", and " + rival.name + stateOf(rival) + ".";
  }
  if (leader.stop && !rival.stop && !leader.isImported)
    return ahead + "it has finished, and " + rival.name + " is still at work.";
  if (const std::string split = splitText(task, leader, rival); !split.empty()) return "Mixed so far: " + split + ".";
  if (outranks(task, leader, rival)) return ahead + qualityText(task, leader, rival) + " for " + rival.name + ".";
  for (const auto& [a, b] : {std::pair(&leader, &rival), {&rival, &leader}}) {
    if (const std::string leads = otherLeads(task, *a, *b); !leads.empty())
      return a->name + " is ahead: it has " + leads + ", at the same hypervolume.";
  }
  return "No clear difference so far.";
}

bool areLevel(Task task, const Score& a, const Score& b) {
  return a.hasEnded() && b.hasEnded() && !outranks(task, a, b) && costText(a, b).empty() &&
         otherLeads(task, a, b).empty() && otherLeads(task, b, a).empty();
}

std::string verdictAtTheEnd(Task task, Score leader, Score rival) {
  if (task == Task::Front && !leader.front.hypervolume.isDefined())
    return "The fronts cannot be compared: " + leader.front.hypervolume.whyUndefined + ".";
  if (task == Task::Front && hypervolumeOf(leader) == 0)
    return "The fronts cannot be compared: none is near enough to the reference to have a hypervolume.";
  if (const std::string split = splitText(task, leader, rival); !split.empty())
    return kMixed + split + "." + costSentence(leader, rival);
  if (outranks(task, leader, rival)) {
    const std::string cost = costText(leader, rival, false);
    return (isCheaper(rival, leader) ? kMixed : "") + leader.name +
           (task == Task::Front ? " has a better front than " : " got nearer the front than ") + rival.name +
           ", with " + qualityText(task, leader, rival) + (cost.empty() ? "" : ", for " + cost) + ".";
  }
  if (otherLeads(task, leader, rival).empty()) std::swap(leader, rival);
  if (const std::string leads = otherLeads(task, leader, rival); !leads.empty()) {
    return (isCheaper(rival, leader) ? kMixed : "") + leader.name + " has " + leads + ", at the same hypervolume." +
           costSentence(leader, rival);
  }
  const std::string same = task == Task::Front ? "front" : "stationarity";
  if (isCheaper(leader, rival) && isCheaper(rival, leader))
    return kMixed + ("the same " + same) + "." + costSentence(leader, rival);
  if (const std::string cost = costSentence(leader, rival); !cost.empty()) return "Same " + same + "." + cost;
  return "Same " + same + (leader.isImported || rival.isImported ? "" : " for about the same work") +
         ": no clear difference.";
}

/// Of two scores or more that have not failed.
std::string verdictAmong(Task task, std::vector<Score> scores) {
  const Score leader = takeLeader(task, scores);
  Score rival = takeLeader(task, scores);
  Strings level;
  for (; !scores.empty() && areLevel(task, leader, rival); rival = takeLeader(task, scores))
    level.push_back(rival.name);
  // What they had spent by then only says when Stop was pressed.
  if (leader.stop == StopReason::Request || rival.stop == StopReason::Request) {
    Score first = leader;
    first.stop = rival.stop = std::nullopt;
    return "Stopped early. " + verdictUnderWay(task, first, rival);
  }
  std::string verdict = leader.hasEnded() && rival.hasEnded() ? verdictAtTheEnd(task, leader, rival)
                                                              : verdictUnderWay(task, leader, rival);
  if (!level.empty() && !areLevel(task, leader, rival))
    verdict += " Level with " + leader.name + ": " + join(level, ", ") + ".";
  for (const Score& score : scores) {
    if (!score.hasEnded() || !leader.hasEnded()) continue;
    const std::string leads = otherLeads(task, score, leader);
    if (outranks(task, leader, score)) {
      verdict += " " + score.name + " fell short" + (leads.empty() ? "" : ", but has " + leads) + ".";
    } else if (!leads.empty()) {
      verdict += " " + score.name + " has " + leads + ".";
    }
  }
  return verdict;
}

}  // namespace

std::string remarksOn(const std::vector<Score>& scores) {
  const bool isOneMethod = std::ranges::count(scores, false, &Score::isCopy) == 1;
  Strings parts;
  for (const Score& score : scores) {
    if (!score.isCopy() && !score.remarks.empty())
      parts.push_back((isOneMethod ? "" : score.name + ": ") + join(score.remarks, " "));
  }
  return join(parts, " ");
}

std::string verdictOn(Task task, std::vector<Score> scores) {
  Strings twins;
  for (const Score& score : scores) {
    for (const std::string& name : {score.sameAs, score.name}) {
      if (score.isCopy() && score.run == scores.front().run && std::ranges::count(twins, name) == 0)
        twins.push_back(name);
    }
  }
  // The method that was computed stands for its copies.
  std::erase_if(scores, [](const Score& score) { return score.isCopy(); });
  std::string copies =
      twins.empty() ? "" : "Without randomness " + listText(twins) + " are one method, which was computed once.";
  if (scores.size() < 2) return copies;
  const auto failed =
      std::ranges::stable_partition(scores, [](const Score& score) { return !score.stop || !isFailure(*score.stop); });
  if (failed.size() + 2 > scores.size()) return "No comparison, as " + failed.front().name + " failed.";
  scores.erase(failed.begin(), failed.end());
  const bool isOneRun = scores.front().run == scores.back().run;
  return verdictAmong(task, leadersOfRuns(task, scores)) + (copies.empty() || !isOneRun ? "" : " " + copies);
}

}  // namespace smop
