#pragma once

#include <QObject>
#include <set>

#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/models/run_list_model.h"

namespace smop {

/// Adds the pooled baseline and each point's rates to the leading run, once it has finished. This is a job of its
/// own, so that Stop need not wait for it, and it waits while a run needs the cores.
class Assessor : public QObject {
  Q_OBJECT

 public:
  Assessor(RunListModel& runs, std::shared_ptr<DatasetCache> cache, int threads, QObject* parent = nullptr);

  BackgroundJob& job() { return job_; }
  void setSuspended(bool suspended);
  /// Also takes up a run for which it was stopped or failed.
  void retry();

 private:
  void considerLeadingRun();

  RunListModel& runs_;
  std::shared_ptr<DatasetCache> cache_;
  std::set<int> tried_;
  bool isSuspended_ = false;
  BackgroundJob job_;
};

}  // namespace smop
