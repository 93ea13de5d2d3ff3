#include "ui/plots/tracks.h"

#include <set>

#include "core/run/settings.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

std::shared_ptr<const Matrix> frontAfter(const MethodResult& method, Index steps) {
  for (Index round = std::min(steps, std::ssize(method.rounds)); round > 0; --round) {
    if (method.rounds[round - 1].values) return method.rounds[round - 1].values;
  }
  return std::make_shared<Matrix>();
}

}  // namespace

std::vector<Track> tracksOf(std::span<const ShownRun> runs, Index step) {
  std::vector<Track> tracks;
  std::set<int> used;
  int spare = kFirstSpareLook;
  const auto ownRuns = std::ranges::count_if(runs, [](const ShownRun& run) { return !run.result->isImported(); });
  for (const auto& [id, name, result] : runs) {
    for (Index m = 0; m < std::ssize(result->methods); ++m) {
      const MethodResult& method = result->methods[m];
      Track track{qt(method.name) + (ownRuns > 1 ? ", " + name : ""),
                  0,
                  {id, {m, 0}},
                  result.get(),
                  &method,
                  std::min(step, method.steps()),
                  nullptr};
      if (!method.method) track.name = name;
      while (std::ranges::count(tracks, track.name, &Track::name) > 0) track.name += "′";
      const int own = method.method ? static_cast<int>(*method.method) : -1;
      track.look = own >= 0 && used.insert(own).second ? own : spare++;
      track.isFinal = track.steps == method.steps() && method.front.size() > 0;
      track.values =
          track.isFinal ? std::shared_ptr<const Matrix>(result, &method.front.values) : frontAfter(method, track.steps);
      if (track.steps > 0 && !method.rounds.empty()) track.estimate = method.rounds[track.steps - 1].estimate;
      tracks.push_back(std::move(track));
    }
  }
  return tracks;
}

PlotData startPlot(const QString& title, std::span<const Track> tracks, const QString& emptyText) {
  QStringList commands;
  for (const Track& track : tracks) {
    if (track.firstId.ref.method == 0 && !track.run->isImported()) commands << qt(commandLine(track.run->spec));
  }
  return {.title = title, .emptyText = emptyText, .settings = commands.join('\n')};
}

}  // namespace smop
