#pragma once

#include <map>
#include <set>

#include "ui/plots/scorekeeper.h"
#include "ui/plots/views.h"

namespace smop {

/// One front alone, which is not scored.
struct Inspection {
  Index method = 0;
  std::optional<Index> point = std::nullopt;  ///< Through which a slice goes.
  std::size_t xMeasure = 0;
  std::size_t yMeasure = 0;
  bool heldOut = false;
  std::optional<TradeOff> gap = std::nullopt;  ///< To plot; by default the one that the run trades.
  Index outcome = 0;
};

struct SceneRequest {
  std::vector<ShownRun> runs;  ///< All of one task and number of objectives.
  std::vector<View> views = {};
  Moment moment = {};
  double horizon = kInfinity;  ///< While a run is live, how far the clock has come.
  Clock abscissa = Clock::Steps;
  PointDisplay display = {};
  std::optional<Inspection> inspection = std::nullopt;
  bool isForWindow = false;  ///< Noise is then left out. Files keep every number.
};

/// A scene is the plots and metrics of some runs at one moment. It is built on a worker, so the GUI thread only draws.
struct Scene {
  Task task = Task::Front;
  double end = 0;         ///< The clock's last reading.
  double fevAllowed = 0;  ///< What a method that is still at work has spent, if they are kept level in that.
  bool mixesProblems = false;
  std::vector<Score> scores = {};
  std::vector<Index> pointsLeft = {};  ///< By the filter, for each score.
  QString verdict = {};
  std::map<View, Figure> figures = {};
  std::set<View> omitted = {};  ///< Their figures only say why.
  QString runNames = {};
  Strings outcomes = {};  ///< With the view of one: the labels of all, and what that one shows.
  QString outcomeText = {};
};

Scene buildScene(const SceneRequest& request, Scorekeeper& scorekeeper, const Execution& execution);

}  // namespace smop
