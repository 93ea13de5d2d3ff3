#include "core/study/study_summary.h"

#include <algorithm>
#include <map>

#include "core/metrics/dominance.h"

namespace smop {
namespace {

/// Jobs share a reference only when they minimise the very same functions.
bool sameObjectives(const RunResult& a, const RunResult& b) {
  const ProblemSpec& problem = a.spec.problem;
  const bool dependsOnSeed = problem.isData() ? problem.data.holdOut > 0
                                              : problem.noise().width > 0 || problem.samples == 1 ||
                                                    totalTerms(a.problem.termCounts) > a.problem.objectiveCount();
  return problem == b.spec.problem && (!dependsOnSeed || a.spec.seed == b.spec.seed);
}

Matrix pooledFront(const RunResult& run, const std::vector<std::optional<RunResult>>& results) {
  Matrix pooled;
  for (const auto& result : results) {
    if (!result || result->spec.task != Task::Front || !sameObjectives(run, *result)) continue;
    for (const MethodResult& method : result->methods) {
      if (method.front.size() == 0 || (pooled.size() > 0 && pooled.rows() != method.front.values.rows())) continue;
      pooled.conservativeResize(method.front.values.rows(), pooled.cols() + method.front.size());
      pooled.rightCols(method.front.size()) = method.front.values;
    }
  }
  return pooled(Eigen::indexing::all, nondominated(pooled, Dominance::Distinct));
}

std::optional<Work> costOfFront(const MethodResult& method, const Extent& extent, double enough) {
  for (const RoundRecord& round : method.rounds) {
    if (round.values && scaledHypervolume(*round.values, extent).value >= enough) return round.work;
  }
  return std::nullopt;
}

struct JobScores {
  std::vector<Score> scores;
  std::vector<std::optional<Work>> costs;
};

JobScores scoreJob(const RunResult& result, const Matrix& reference, const Execution& execution) {
  JobScores job{scoresOf(result, execution), std::vector<std::optional<Work>>(result.methods.size())};
  for (std::size_t m = 0; m < result.methods.size(); ++m) {
    const MethodResult& method = result.methods[m];
    if (method.stop == StopReason::Tolerance) job.costs[m] = method.work();
    if (result.spec.task == Task::Solve || reference.rows() != method.front.values.rows()) continue;
    const Comparison against = compareFronts(std::array{&method.front.values}, reference, execution);
    job.scores[m].front.hypervolume = against.fronts[0].hypervolume;
    job.scores[m].front.igd = against.fronts[0].igd;
    if (against.extent)
      job.costs[m] = costOfFront(method, *against.extent, 0.99 * scaledHypervolume(reference, *against.extent).value);
  }
  return job;
}

std::vector<Band> omegaBands(const std::vector<const MethodResult*>& runs) {
  std::vector<Band> bands;
  for (Index step = 0; std::ranges::any_of(runs, [step](const MethodResult* run) { return step < run->steps(); });
       ++step) {
    std::vector<double> omegas;
    for (const MethodResult* run : runs) {
      const Index last = std::min(step, run->steps() - 1);
      if (last >= 0) omegas.push_back(run->trace.empty() ? run->rounds[last].omega.middle : run->trace[last].omega);
    }
    bands.push_back(medianAndQuartiles(omegas));
  }
  return bands;
}

}  // namespace

std::vector<double> StudyCell::valuesOf(const ScoreColumn& column) const {
  std::vector<double> values;
  for (const Score& score : scores) values.push_back(column.of(score).value);
  return values;
}

StudySummary summarise(Task task, const StudyPlan& plan, const std::vector<std::optional<RunResult>>& results,
                       const Execution& execution) {
  StudySummary summary{task};
  std::vector<std::vector<const MethodResult*>> runs;
  const RunResult* pooledFor = nullptr;
  Matrix pooled;
  for (std::size_t j = 0; j < plan.size(); ++j) {
    const std::optional<RunResult>& result = results[j];
    if (!result || result->spec.task != task) continue;
    summary.settings += commandLine(result->spec) + "\n";
    const bool isKnown = task == Task::Solve || result->problem.knownFront.size() > 0;
    if (!isKnown && (pooledFor == nullptr || !sameObjectives(*pooledFor, *result))) {
      pooledFor = &*result;
      pooled = pooledFront(*result, results);
    }
    JobScores job = scoreJob(*result, isKnown ? result->problem.knownFront : pooled, execution);
    for (std::size_t m = 0; m < result->methods.size(); ++m) {
      const Method method = result->spec.methods[m];
      const auto at = std::ranges::find_if(summary.cells,
                                           [&](const StudyCell& cell) {
                                             return cell.problem == plan[j].problem &&
                                                    cell.setting == plan[j].setting && cell.method == method;
                                           }) -
                      summary.cells.begin();
      if (at == std::ssize(runs)) {
        summary.cells.push_back({plan[j].problem, plan[j].setting, method});
        runs.emplace_back();
      }
      summary.cells[at].seeds.push_back(result->spec.seed);
      summary.cells[at].scores.push_back(std::move(job.scores[m]));
      summary.cells[at].costToSolve.push_back(job.costs[m]);
      runs[at].push_back(&result->methods[m]);
    }
  }
  for (std::size_t c = 0; c < runs.size(); ++c) summary.cells[c].omega = omegaBands(runs[c]);
  return summary;
}

std::vector<PerformanceProfile> performanceProfiles(const StudySummary& summary, Cost cost) {
  const auto costOf = [cost](const std::optional<Work>& work) {
    if (!work) return kInfinity;
    return std::max(cost == Cost::Fev ? static_cast<double>(work->fev) : work->seconds, 1e-9);
  };
  std::map<std::pair<std::string, std::uint64_t>, double> least;
  for (const StudyCell& cell : summary.cells) {
    for (std::size_t k = 0; k < cell.seeds.size(); ++k) {
      double& best = least.try_emplace({cell.problem, cell.seeds[k]}, kInfinity).first->second;
      best = std::min(best, costOf(cell.costToSolve[k]));
    }
  }
  std::vector<PerformanceProfile> profiles;
  for (const StudyCell& cell : summary.cells) {
    auto profile = std::ranges::find_if(
        profiles, [&](const PerformanceProfile& p) { return p.method == cell.method && p.setting == cell.setting; });
    if (profile == profiles.end())
      profile = profiles.insert(profile, {cell.setting, cell.method, {}, std::ssize(least)});
    for (std::size_t k = 0; k < cell.seeds.size(); ++k) {
      if (cell.costToSolve[k])
        profile->ratios.push_back(costOf(cell.costToSolve[k]) / least[{cell.problem, cell.seeds[k]}]);
    }
  }
  for (PerformanceProfile& profile : profiles) std::ranges::sort(profile.ratios);
  return profiles;
}

}  // namespace smop
