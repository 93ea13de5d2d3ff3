#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/run/problem_loader.h"
#include "core/study/study_plan.h"

namespace smop {

/// A study on disk: its plan, and a result file for each finished job. Jobs are numbered from 1.
/// Several processes may work in one folder at once, each on other jobs.
class StudyFolder {
 public:
  /// Opens an existing study.
  explicit StudyFolder(const std::string& path);
  /// Starts a study, or takes up the same one. A folder that holds another study is refused.
  StudyFolder(const std::string& path, StudyPlan plan);

  const std::string& path() const { return path_; }
  const StudyPlan& plan() const { return plan_; }
  Index jobCount() const { return std::ssize(plan_); }

  /// Does nothing if the job is done. A failure is noted in the folder and thrown.
  void runJob(Index job, DatasetCache& cache, const Execution& execution) const;
  /// Runs the jobs that are not done, one to a thread. A failed job does not stop the rest.
  void runAll(const Monitor& monitor) const;

  struct Results {
    std::vector<std::optional<RunResult>> runs;
    Strings problems;  ///< A sentence for each job that failed or has not run.
  };
  /// Only the first seed of each problem and setting keeps its x, so that a large study fits in memory.
  Results collect(const Monitor& monitor) const;

  /// Writes jobs.txt for GNU parallel and slurm.sh for sbatch. `program` is the path of this executable.
  void exportJobs(const std::string& program) const;

 private:
  std::string jobFile(Index job, const char* ending) const;

  std::string path_;
  StudyPlan plan_;
};

}  // namespace smop
