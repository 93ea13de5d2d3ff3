#include "core/study/study_folder.h"

#include <atomic>
#include <filesystem>

#include "core/base/system.h"
#include "core/io/atomic_file.h"
#include "core/io/json.h"
#include "core/io/workspace.h"
#include "core/run/runner.h"
#include "core/table/file_bytes.h"

namespace smop {
namespace {

constexpr const char* kStudyFormat = "smop-study";
constexpr int kStudyVersion = 1;

bool pathExists(const std::string& path) { return std::filesystem::exists(os::pathOf(path)); }
std::string absolutePath(const std::string& path) { return os::textOf(std::filesystem::absolute(os::pathOf(path))); }

StudyPlan readPlan(const std::string& folder) {
  const std::string file = folder + "/study.json";
  if (!pathExists(file)) refuse(folder, "this folder holds no study. Name its problems to start one.");
  StudyPlan plan;
  for (const JsonField& job :
       JsonField::open(readRawFile(file, {}), file, kStudyFormat, kStudyVersion)["jobs"].items()) {
    plan.push_back({job["problem"].text(), job["setting"].text(), job["spec"].spec()});
  }
  if (plan.empty()) refuse(file, "the study has no jobs.");
  return plan;
}

std::string describeJob(const StudyJob& job) {
  return job.problem + ", " + job.setting + ", seed " + std::to_string(job.spec.seed);
}

}  // namespace

StudyFolder::StudyFolder(const std::string& path) : path_(absolutePath(path)), plan_(readPlan(path)) {}

StudyFolder::StudyFolder(const std::string& path, StudyPlan plan) : path_(absolutePath(path)), plan_(std::move(plan)) {
  prepareFolder(path);
  if (pathExists(path + "/study.json")) {
    if (readPlan(path) != plan_) refuse(path, "this folder holds another study. Choose an empty one.");
    return;
  }
  if (pathExists(path + "/jobs") && !std::filesystem::is_empty(os::pathOf(path + "/jobs")))
    refuse(path, "this folder has jobs of an unknown study. Choose an empty one.");
  QJsonArray jobs;
  for (const StudyJob& job : plan_)
    jobs.append(
        QJsonObject{{"problem", toJson(job.problem)}, {"setting", toJson(job.setting)}, {"spec", toJson(job.spec)}});
  writeFile(path + "/study.json", jsonDocument({{"jobs", jobs}}, kStudyFormat, kStudyVersion, true));
}

std::string StudyFolder::jobFile(Index job, const char* ending) const {
  return path_ + "/jobs/" + QString::number(job).rightJustified(5, '0').toStdString() + ending;
}

void StudyFolder::runJob(Index job, DatasetCache& cache, const Execution& execution) const {
  if (job < 1 || job > jobCount())
    refuse(path_, "there is no job " + countText(job) + "; the study has " + countText(jobCount()) + ".");
  if (isIntactWorkspace(jobFile(job, ".smop"), {execution})) return;
  prepareFolder(path_ + "/jobs");
  const StudyJob& planned = plan_[job - 1];
  try {
    const auto result = std::make_shared<RunResult>(runExperiment(planned.spec, cache, {execution}));
    if (result->wasStopped()) throw Cancelled();
    // Another machine may have the memory, so such a job stays open.
    if (std::ranges::count(result->methods, StopReason::OutOfMemory, &MethodResult::stop) > 0) throw std::bad_alloc();
    saveWorkspace({planned.spec, {{describeJob(planned), result}}}, jobFile(job, ".smop"), execution.unstoppable());
    std::filesystem::remove(os::pathOf(jobFile(job, ".error")));
  } catch (const Cancelled&) {
    throw;
  } catch (const std::exception& error) {
    writeFile(jobFile(job, ".error"), describe(error));
    throw;
  }
}

void StudyFolder::runAll(const Monitor& monitor) const {
  prepareFolder(path_ + "/jobs");
  DatasetCache cache;
  std::atomic<Index> ended = 0;
  const auto report = [&](Index count) {
    monitor.report(countText(count) + " of " + countText(jobCount(), "job"),
                   static_cast<double>(count) / static_cast<double>(jobCount()));
  };
  report(0);
  monitor.execution.forEach(jobCount(), [&](Index k) {
    try {
      runJob(k + 1, cache, Execution(1, monitor.execution.stopToken()));
    } catch (const Cancelled&) {
      throw;
    } catch (const std::exception&) {
      // Collecting reports the failure from its note. If not even that could be written, neither can later results.
      if (!pathExists(jobFile(k + 1, ".error"))) throw;
    }
    report(++ended);
  });
}

StudyFolder::Results StudyFolder::collect(const Monitor& monitor) const {
  Results results{std::vector<std::optional<RunResult>>(plan_.size()), {}};
  std::map<std::string, std::string> checksums;
  const Monitor quiet{monitor.execution};
  for (Index k = 0; k < jobCount(); ++k) {
    monitor.report("Collecting", static_cast<double>(k) / static_cast<double>(jobCount()));
    const auto complain = [&](const std::string& what) {
      results.problems.push_back("Job " + std::to_string(k + 1) + " (" + describeJob(plan_[k]) + ") " + what);
    };
    try {
      if (!pathExists(jobFile(k + 1, ".smop"))) {
        complain(pathExists(jobFile(k + 1, ".error")) ? "failed: " + readRawFile(jobFile(k + 1, ".error"), quiet)
                                                      : "has not run.");
        continue;
      }
      const Workspace saved = loadWorkspace(jobFile(k + 1, ".smop"), quiet);
      if (saved.runs.empty() || saved.settings != plan_[k].spec)
        refuse(jobFile(k + 1, ".smop"), "it holds another run. Delete it to redo the job.");
      for (const FileStamp& file : saved.runs[0].result->problem.files) {
        if (checksums.try_emplace(file.path, file.checksum).first->second != file.checksum) {
          refuse(file.path,
                 "it changed between this job and an earlier one. Delete the jobs' files that saw the wrong data, and "
                 "resume.");
        }
      }
      RunResult& run = results.runs[k].emplace(*saved.runs[0].result);
      for (MethodResult& method : run.methods) {
        if (k > 0 && plan_[k].spec.seed > plan_[k - 1].spec.seed) method.front.points = Matrix();
        if (method.stop && isFailure(*method.stop)) complain(method.name + " " + method.outcome() + ".");
      }
    } catch (const InputError& error) {
      complain(std::string("is left out: ") + error.what());
    }
  }
  return results;
}

void StudyFolder::exportJobs(const std::string& program) const {
  if ((path_ + program).find('\n') != std::string::npos)
    refuse(path_, "a job list cannot hold a path with a line break.");
  // GNU parallel and Slurm run these in a POSIX shell, whatever the user's is.
  const std::string command =
      os::shellQuoted(program, os::Shell::Posix) + " study --out " + os::shellQuoted(path_, os::Shell::Posix);
  std::string list;
  for (Index job = 1; job <= jobCount(); ++job) list += command + " --threads 1 --job " + std::to_string(job) + "\n";
  writeFile(path_ + "/jobs.txt", list);
  // Slurm's arrays end at index 1000 by default, so a larger study gives each task several jobs.
  const std::string tasks = std::to_string(std::min<Index>(jobCount(), 1000));
  writeFile(path_ + "/slurm.sh",
            "#!/bin/sh\n#SBATCH --job-name=smop-study\n#SBATCH --cpus-per-task=1\n#SBATCH --array=1-" + tasks +
                "\nstatus=0\nfor job in $(seq \"$SLURM_ARRAY_TASK_ID\" " + tasks + " " + std::to_string(jobCount()) +
                "); do\n  " + command +
                " --threads \"${SLURM_CPUS_PER_TASK:-1}\" --job \"$job\" || status=1\ndone\nexit \"$status\"\n");
}

}  // namespace smop
