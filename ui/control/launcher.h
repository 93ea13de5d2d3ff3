#pragma once

#include "ui/control/run_controller.h"
#include "ui/models/spec_model.h"

namespace smop {

/// Turns the set-up into runs, under one preset or both, and keeps the set-up at the run that is shown.
class Launcher : public QObject {
  Q_OBJECT

 public:
  enum class Presets : std::uint8_t { Paper, Refined, Both };

  Launcher(SpecModel& spec, RunListModel& runs, RunController& controller);

  /// Under the set-up's preset alone.
  void run(bool paused = false) { launch({spec_.spec().preset}, false, paused); }
  /// Under both presets if both are shown.
  void runAgain(bool paused = false);
  /// Shows the set-up's runs under these presets, and makes those that are not there yet.
  void show(Presets presets);

  /// Those of the runs that are shown or waiting, or of the set-up if there are none. Nothing while the runs that are
  /// shown are of another problem.
  std::optional<Presets> presets() const;

 signals:
  void launched();
  void refused(const QString& message);

 private:
  void followLeadingRun();
  void launch(const std::vector<Preset>& presets, bool reusesRuns, bool paused);

  SpecModel& spec_;
  RunListModel& runs_;
  RunController& controller_;
  int leadingId_ = 0;
};

}  // namespace smop
