#include "core/run/verdict.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

/// Two placings of 1,500 points on one surface differ by about this share of their hypervolume.
constexpr double kSameHypervolume = 0.003;
/// ω falls by such a factor in one step, so less is a matter of where a run was stopped.
constexpr double kSameOmegaFactor = 3;
/// Less of a saving changes sides with the seed.
constexpr double kClearFevShare = 0.9;
constexpr double kClearTimeShare = 0.8;
/// Shorter times are mostly noise. Between the two, a difference is believed only if the counts differ too.
constexpr double kLeastTellingSeconds = 0.25;
constexpr double kLeastSureSeconds = 1;

double hypervolumeOf(const Score& score) {
  return score.front.hypervolume.isDefined() ? score.front.hypervolume.value : 0;
}
double omegaOf(const Score& score) { return score.omega.isDefined() ? score.omega.value : kInfinity; }

bool isClearlyBetter(Task task, const Score& a, const Score& b) {
  if (task == Task::Front) return hypervolumeOf(a) > (1 + kSameHypervolume) * hypervolumeOf(b);
  if (b.stop == StopReason::Tolerance) return false;
  return a.stop == StopReason::Tolerance || kSameOmegaFactor * omegaOf(a) < omegaOf(b);
}

/// The best by quality, and of those as good, the cheapest.
Score takeLeader(Task task, std::vector<Score>& scores) {
  const auto rank = [&](const Score& score) {
    const bool isBeaten =
        std::ranges::any_of(scores, [&](const Score& other) { return isClearlyBetter(task, other, score); });
    return std::tuple(isBeaten, !score.stop, score.front.points == 0 && !score.isProvisional, score.isImported,
                      score.work.fev);
  };
  const auto best = std::ranges::min_element(scores, {}, rank);
  Score leader = *best;
  scores.erase(best);
  return leader;
}

bool isClear(double share, double limit) { return share <= limit || share >= 1 / limit; }

struct Shares {
  double fev = 1;
  double time = 1;  ///< 1 where the times tell nothing.
  double hessians = 1;
};

Shares sharesOf(const Score& a, const Score& b) {
  if (a.isImported || b.isImported) return {};
  const auto share = [](auto part, auto whole) {
    return part > 0 && whole > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 1;
  };
  const double fev = share(a.work.fev, b.work.fev);
  const double hessians = share(a.work.hessians, b.work.hessians);
  const bool countsDiffer = isClear(fev, kClearFevShare) || isClear(hessians, kClearTimeShare);
  const bool isTimed =
      std::max(a.work.seconds, b.work.seconds) >= (countsDiffer ? kLeastTellingSeconds : kLeastSureSeconds);
  return {fev, isTimed ? share(a.work.seconds, b.work.seconds) : 1, hessians};
}

std::string shareText(double share) { return notationText(share, false, 2) + (share < 1 ? " of " : " times "); }

/// "0.4 of DMOP's FEV and 0.5 of its time, because ...", or nothing if they cost about the same.
std::string costText(const Score& a, const Score& b) {
  const Shares shares = sharesOf(a, b);
  const bool inTime = isClear(shares.time, kClearTimeShare);
  if (isClear(shares.fev, kClearFevShare)) {
    const std::string fev = shareText(shares.fev) + b.name + "'s FEV";
    const std::string time = inTime ? shareText(shares.time) + "its time" : "";
    std::string cause = shares.fev < 1 ? causeOfSaving(a.spending, b.spending) : "";
    if (!cause.empty()) cause.insert(0, ", because ");
    if (!inTime) return fev + cause;
    return (shares.fev < 1) == (shares.time < 1) ? fev + " and " + time + cause : fev + cause + ", but " + time;
  }
  if (!inTime) return {};
  const bool hessiansExplain = isClear(shares.hessians, kClearTimeShare) && (shares.hessians < 1) == (shares.time < 1);
  return shareText(shares.time) + b.name + "'s time" +
         (hessiansExplain ? ", with " + shareText(shares.hessians) + "its Hessians" : "");
}

std::string qualityText(Task task, const Score& a, const Score& b) {
  if (task == Task::Solve) return "ω " + roundedText(omegaOf(a), 2) + " against " + roundedText(omegaOf(b), 2);
  return "hypervolume " + roundedText(hypervolumeOf(a)) + " against " + roundedText(hypervolumeOf(b));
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
  if (isClearlyBetter(task, leader, rival))
    return ahead + qualityText(task, leader, rival) + " for " + rival.name + ".";
  return "No clear difference so far.";
}

bool hasEnded(const Score& score) { return score.stop || score.isImported; }

bool areLevel(Task task, const Score& a, const Score& b) {
  return hasEnded(a) && hasEnded(b) && !isClearlyBetter(task, a, b) && costText(a, b).empty();
}

std::string verdictAtTheEnd(Task task, Score leader, Score rival) {
  if (task == Task::Front && !leader.front.hypervolume.isDefined())
    return "The fronts cannot be compared: " + leader.front.hypervolume.whyUndefined + ".";
  if (task == Task::Front && hypervolumeOf(leader) == 0)
    return "The fronts cannot be compared: none is near enough to the reference to have a hypervolume.";
  if (isClearlyBetter(task, leader, rival)) {
    const std::string cost = costText(leader, rival);
    return leader.name + (task == Task::Front ? " has a better front than " : " got nearer the front than ") +
           rival.name + " (" + qualityText(task, leader, rival) + ")" + (cost.empty() ? "" : ", for " + cost) + ".";
  }
  const Shares shares = sharesOf(leader, rival);
  if (!isClear(shares.fev, kClearFevShare) && shares.time > 1) std::swap(leader, rival);
  const std::string same = task == Task::Front ? "Same front" : "Same stationarity";
  const std::string cost = costText(leader, rival);
  if (!cost.empty()) return same + ". " + leader.name + " used " + cost + ".";
  return same + (leader.isImported || rival.isImported ? "" : " for about the same work") + ": no clear difference.";
}

}  // namespace

std::string remarksOn(const std::vector<Score>& scores) {
  const bool isOneMethod = std::ranges::count(scores, false, &Score::isCopy) == 1;
  Strings parts;
  for (const Score& score : scores) {
    if (!score.isCopy && !score.remarks.empty())
      parts.push_back((isOneMethod ? "" : score.name + ": ") + join(score.remarks, " "));
  }
  return join(parts, " ");
}

std::string verdictOn(Task task, std::vector<Score> scores) {
  if (Strings names; std::ranges::count(scores, false, &Score::isCopy) == 1 && scores.size() > 1) {
    for (const Score& score : scores) names.push_back(score.name);
    return "Without randomness " + join(names, " and ") + " are one method, which was computed once.";
  }
  // The method that was computed stands for its copies.
  std::erase_if(scores, [](const Score& score) { return score.isCopy; });
  if (scores.size() < 2) return {};
  const auto failed =
      std::ranges::stable_partition(scores, [](const Score& score) { return !score.stop || !isFailure(*score.stop); });
  if (failed.size() + 2 > scores.size()) return "No comparison, as " + failed.front().name + " failed.";
  scores.erase(failed.begin(), failed.end());

  const Score leader = takeLeader(task, scores);
  Score rival = takeLeader(task, scores);
  Strings level;
  for (; !scores.empty() && areLevel(task, leader, rival); rival = takeLeader(task, scores))
    level.push_back(rival.name);
  std::string verdict =
      hasEnded(leader) && hasEnded(rival) ? verdictAtTheEnd(task, leader, rival) : verdictUnderWay(task, leader, rival);
  if (leader.stop == StopReason::Request || rival.stop == StopReason::Request) verdict.insert(0, "Stopped early. ");
  if (level.empty() || areLevel(task, leader, rival)) return verdict;
  return verdict + " Level with " + leader.name + ": " + join(level, ", ") + ".";
}

}  // namespace smop
