#pragma once

#include <map>

#include "ui/plots/scorekeeper.h"

namespace smop {

enum class View : std::uint8_t {
  Fronts,  ///< In the geometry that suits them.
  FrontPanels,
  RealGap,  ///< The fronts themselves, until they are measured.
  Pairs,
  Parallel,
  Variables,
  Distance,
  Race,      ///< For single runs, the radius.
  RunOmega,  ///< Of a single run, or of the one that was followed.
  RunSampleSize,
  Omega,
  SampleSize,
  Radius,
  CostInFev,
  CostInSeconds,
};

struct SceneRequest {
  std::vector<ShownRun> runs;  ///< All of one task and number of objectives.
  std::vector<View> views = {};
  Moment moment = {};
  double horizon = kInfinity;  ///< While a run is live, how far the clock has come.
  Clock abscissa = Clock::Steps;
  PointDisplay display = {};
};

/// A scene is the plots and metrics of some runs at one moment. It is built on a worker, so the GUI thread only draws.
struct Scene {
  Task task = Task::Front;
  double end = 0;  ///< The clock's last reading.
  bool mixesProblems = false;
  std::vector<Score> scores = {};
  std::vector<Index> pointsLeft = {};  ///< By the filter, for each score.
  QString verdict = {};
  std::map<View, Figure> figures = {};
};

Scene buildScene(const SceneRequest& request, Scorekeeper& scorekeeper, const Execution& execution);

}  // namespace smop
