#include "ui/plots/scene.h"

namespace smop {
namespace {

const RunResult* firstOwnRun(const std::vector<ShownRun>& runs) {
  const auto own = std::ranges::find_if(runs, [](const ShownRun& run) { return !run.result->isImported(); });
  return own == runs.end() ? nullptr : own->result.get();
}

}  // namespace

Scene buildScene(const SceneRequest& request, const Execution& execution) {
  const std::vector<Track> tracks = tracksOf(request.runs, request.step);
  Scene scene{.task = tracks.empty() ? Task::Front : tracks.front().run->spec.task};
  const RunResult* own = firstOwnRun(request.runs);
  scene.mixesProblems = std::ranges::any_of(tracks, [own](const Track& track) {
    return !track.run->isImported() && track.run->spec.problem != own->spec.problem;
  });
  const Matrix knownFront = own && !scene.mixesProblems ? own->problem.knownFront : Matrix();
  std::vector<const Matrix*> fronts;
  for (const Track& track : tracks) {
    scene.lastStep = std::max(scene.lastStep, track.method->steps());
    scene.scores.push_back(costScore(*track.method, track.steps));
    scene.scores.back().name = track.name.toStdString();
    fronts.push_back(track.values.get());
  }
  Comparison comparison;
  if (scene.task == Task::Front && !tracks.empty()) comparison = compareFronts(fronts, knownFront, execution);
  for (std::size_t t = 0; t < comparison.fronts.size(); ++t) scene.scores[t].front = comparison.fronts[t];
  scene.fronts = frontFigures(tracks, comparison.fronts, knownFront, request.layout);
  scene.omega = omegaPlot(tracks, request.abscissa);
  scene.sampleSize = sampleSizePlot(tracks, request.abscissa);
  scene.radius = radiusPlot(tracks, request.abscissa);
  const std::optional<Extent> extent = request.withCost ? comparison.extent : std::nullopt;
  scene.costInFev = hypervolumePlot(tracks, Abscissa::Fev, extent, execution);
  scene.costInSeconds = hypervolumePlot(tracks, Abscissa::Seconds, extent, execution);
  return scene;
}

}  // namespace smop
