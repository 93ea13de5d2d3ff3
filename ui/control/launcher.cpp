#include "ui/control/launcher.h"

#include <set>

#include "core/base/errors.h"
#include "core/run/settings.h"
#include "ui/models/run_names.h"

namespace smop {

Launcher::Launcher(SpecModel& spec, RunListModel& runs, RunController& controller)
    : spec_(spec), runs_(runs), controller_(controller) {
  connect(&runs, &RunListModel::changed, this, &Launcher::followLeadingRun);
}

// Run then runs what is on screen. A set-up that no run has had is the user's work, and is left alone.
void Launcher::followLeadingRun() {
  const RunListModel::Entry* leading = runs_.leading();
  if (leading == nullptr || std::exchange(leadingId_, leading->id) == leading->id || leading->run.result->isImported())
    return;
  const RunSpec own = withAbsolutePaths(spec_.spec());
  const bool hasBeenRun = std::ranges::any_of(runs_.entries(), [&](const RunListModel::Entry& entry) {
    return entry.run.result->spec == withPreset(own, entry.run.result->spec.preset);
  });
  if (hasBeenRun && !spec_.hasFaults() && own != leading->run.result->spec) spec_.setSpec(leading->run.result->spec);
}

void Launcher::runAgain(bool paused) {
  presets() == Presets::Both ? launch({Preset::Paper, Preset::Refined}, false, paused) : run(paused);
}

void Launcher::show(Presets presets) {
  if (presets == Presets::Both) return launch({Preset::Paper, Preset::Refined}, true, false);
  spec_.setPreset(presets == Presets::Paper ? Preset::Paper : Preset::Refined);
  launch({spec_.spec().preset}, true, false);
}

void Launcher::launch(const std::vector<Preset>& presets, bool reusesRuns, bool paused) {
  RunController::Order order{.specs = {}, .paused = paused};
  try {
    for (const Preset preset : presets) {
      const RunSpec spec = withPreset(spec_.checkedSpec(), preset);
      const auto earlier = std::ranges::find_if(runs_.entries(), [&](const RunListModel::Entry& entry) {
        const RunResult& result = *entry.run.result;
        return reusesRuns && !entry.isLive && !result.wasStopped() && result.spec == withAbsolutePaths(spec);
      });
      earlier == runs_.entries().end() ? order.specs.push_back(spec) : order.beside.push_back(earlier->id);
    }
  } catch (const InputError& error) {
    emit refused(error.what());
    return;
  }
  emit launched();
  if (!order.specs.empty()) return controller_.start(std::move(order));
  controller_.stop();
  runs_.showOnly(order.beside);
}

std::optional<Launcher::Presets> Launcher::presets() const {
  std::set<Preset> found;
  for (const RunSpec& spec : controller_.waiting()) found.insert(spec.preset);
  for (const ShownRun& run : runs_.comparable()) {
    if (run.result->isImported()) continue;
    if (subjectOf(run.result->spec.problem) != subjectOf(spec_.spec().problem)) return std::nullopt;
    found.insert(run.result->spec.preset);
  }
  if (found.size() > 1) return Presets::Both;
  return (found.empty() ? spec_.spec().preset : *found.begin()) == Preset::Paper ? Presets::Paper : Presets::Refined;
}

}  // namespace smop
