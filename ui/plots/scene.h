#pragma once

#include "ui/plots/front_plots.h"
#include "ui/plots/progress_plots.h"

namespace smop {

struct SceneRequest {
  std::vector<ShownRun> runs;  ///< All of one task and number of objectives.
  Index step = kLastStep;
  Abscissa abscissa = Abscissa::Step;
  FrontLayout layout = FrontLayout::Overlaid;
  bool withCost = true;  ///< The hypervolume of every round is dear with many objectives.
};

/// All plots and metrics of some runs at one step. It is built on a worker, so the GUI thread only draws.
struct Scene {
  Task task = Task::Front;
  Index lastStep = 0;
  bool mixesProblems = false;
  std::vector<Score> scores = {};
  std::vector<Figure> fronts = {};
  Plot omega = nullptr;
  Plot sampleSize = nullptr;
  Plot radius = nullptr;
  Plot costInFev = nullptr;
  Plot costInSeconds = nullptr;
};

Scene buildScene(const SceneRequest& request, const Execution& execution);

}  // namespace smop
