#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/run/scores.h"
#include "core/study/study_plan.h"

namespace smop {

/// One method on one problem with one setting, over the seeds that have finished.
struct StudyCell {
  std::string problem;
  std::string setting;
  Method method = {};
  std::vector<std::uint64_t> seeds = {};
  std::vector<Score> scores = {};
  std::vector<Band> omega = {};  ///< Median and quartiles by iteration or round. A run that has ended keeps its last ω.
  std::vector<std::optional<Work>> costToSolve = {};

  std::vector<double> valuesOf(const ScoreColumn& column) const;
};

struct StudySummary {
  Task task = Task::Front;
  std::vector<StudyCell> cells = {};
  std::string settings = {};  ///< The command of each job, a line each.
};

/// `results` has an entry for each job; jobs of another task, and those without a result, are passed over.
///
/// Purity, Γ and Δ compare the methods of one job. Hypervolume and IGD use the known front, or all fronts of the same
/// problem pooled, so that they compare across seeds and settings. A single run has solved its problem when it
/// reaches the tolerance, and a front when it has 99% of the reference front's hypervolume.
StudySummary summarise(Task task, const StudyPlan& plan, const std::vector<std::optional<RunResult>>& results,
                       const Execution& execution);

/// Dolan and Moré's profile: the share of problems and seeds that a solver solves within a factor of the least cost.
struct PerformanceProfile {
  std::string setting;
  Method method = {};
  std::vector<double> ratios = {};  ///< Sorted, of the solved instances only.
  Index instances = 0;
};

enum class Cost : std::uint8_t { Fev, Seconds };
std::vector<PerformanceProfile> performanceProfiles(const StudySummary& summary, Cost cost);

}  // namespace smop
