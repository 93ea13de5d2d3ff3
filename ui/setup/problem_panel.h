#pragma once

#include <QLabel>
#include <QPushButton>

#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/setup/problem_opener.h"

namespace smop {

/// Says what the set-up's problem is, and tells the model which fields it has a use for.
class ProblemPanel : public QWidget {
  Q_OBJECT

 public:
  ProblemPanel(SpecModel& model, ProblemOpener& opener, std::shared_ptr<DatasetCache> cache, int threads);

 private:
  void refresh();
  void describeData();
  void describeStatement();

  SpecModel& model_;
  std::shared_ptr<DatasetCache> cache_;
  std::optional<ProblemSpec> described_;
  QLabel* name_;
  QLabel* summary_;
  QPushButton* edit_;
  BackgroundJob loading_;
};

}  // namespace smop
