#include "ui/control/assessor.h"

#include "core/run/assessment.h"

namespace smop {

Assessor::Assessor(RunListModel& runs, std::shared_ptr<DatasetCache> cache, int threads, QObject* parent)
    : QObject(parent), runs_(runs), cache_(std::move(cache)), job_(nullptr, threads) {
  connect(&runs, &RunListModel::changed, this, &Assessor::considerLeadingRun);
  connect(&job_, &BackgroundJob::ended, this, &Assessor::considerLeadingRun);
}

void Assessor::setSuspended(bool suspended) {
  isSuspended_ = suspended;
  if (suspended) {
    job_.requestStop();
    tried_.clear();
  }
  considerLeadingRun();
}

void Assessor::retry() {
  tried_.clear();
  considerLeadingRun();
}

void Assessor::considerLeadingRun() {
  const RunListModel::Entry* entry = runs_.leading();
  if (isSuspended_ || job_.isRunning() || !entry || entry->isLive) return;
  const std::shared_ptr<const RunResult> run = entry->run.result;
  if (!run->problem.features || run->pooled || !tried_.insert(entry->id).second) return;
  job_.start(
      [run, cache = cache_](const Monitor& monitor) {
        auto assessed = std::make_shared<RunResult>(*run);
        assess(*assessed, *cache, monitor);
        return assessed;
      },
      [this, id = entry->id](std::shared_ptr<RunResult> assessed) { runs_.setResult(id, std::move(assessed), false); });
}

}  // namespace smop
