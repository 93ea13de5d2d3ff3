#include "ui/plots/noise.h"

#include "ui/common/widgets.h"

namespace smop {
namespace {

/// An ω or a scaled distance as small as this is rounding.
constexpr double kRounding = 1e-12;
/// A reference's resolution is an estimate, which may be low by this factor.
constexpr double kDoubt = 2;

const std::vector<IterationRecord>& iterationsOf(const Track& track) {
  return track.method->trace.empty() ? track.method->followed : track.method->trace;
}

bool isUnderWay(const Track& track) { return track.method->method && !track.method->stop; }

bool hasOmegaToShow(const Track& track) {
  return isUnderWay(track) ||
         (iterationsOf(track).size() > 1 &&
          std::ranges::any_of(iterationsOf(track), [](const IterationRecord& row) { return row.omega > kRounding; }));
}

bool takesSamples(const Track& track) {
  const Sizes& terms = track.run->problem.termCounts;
  if (!track.method->method || terms.empty() || std::ranges::max(terms) == 1) return false;
  return isUnderWay(track) ||
         std::ranges::any_of(iterationsOf(track),
                             [&](const IterationRecord& row) { return row.step.sizes != terms; }) ||
         std::ranges::any_of(track.method->rounds, [&](const RoundRecord& round) {
           return !round.sizes.empty() && round.sizes.front().low < static_cast<double>(terms.front());
         });
}

/// Each round of the refined procedure starts other runs, for another purpose, and drives them to the tolerance.
bool hasUnrelatedRounds(const Track& track) {
  const std::optional<Method>& method = track.method->method;
  return track.run->spec.task == Task::Front && !track.run->spec.isAsPublished() && method &&
         suits(*method, Task::Solve);
}

}  // namespace

QString reasonToOmit(View view, const Tracks& tracks, const Scorekeeper::Standing& standing) {
  const std::vector<Track>& all = tracks.methods;
  if (all.empty()) return {};
  const ProblemInfo& problem = tracks.leadingRun().problem;
  if ((view == View::Omega || view == View::RunOmega) && problem.dimension > 0 && !problem.hasContinuousVariables())
    return QObject::tr("ω is undefined, as no variable is continuous.");
  if (view == View::Omega && std::ranges::all_of(all, hasUnrelatedRounds))
    return QObject::tr(
        "Each refined round starts other runs, so ω over all runs shows no trend. The small plot follows one run.");
  if ((view == View::RunOmega || (view == View::Omega && tracks.leadingRun().spec.task == Task::Solve)) &&
      std::ranges::none_of(all, hasOmegaToShow))
    return QObject::tr("ω was 0 from the start, but for rounding.");
  if ((view == View::RunSampleSize || view == View::SampleSize) && std::ranges::none_of(all, takesSamples))
    return QObject::tr("No method took a sample: each used all the terms.");
  if (view == View::RunSampleSize && std::ranges::none_of(all, hasOmegaToShow))
    return QObject::tr("No run was long enough to follow.");
  double farthest = kUndefined;
  for (const Vector& distances : standing.distances)
    farthest = distances.size() > 0 ? std::fmax(farthest, distances.maxCoeff()) : farthest;
  if (view == View::Distance && farthest <= std::fmax(kDoubt * standing.resolution, kRounding))
    return QObject::tr("Every point lies on the reference, as nearly as that can tell: within %1 of the front's size.")
        .arg(qt(roundedText(std::max(farthest, kRounding), 1)));
  return {};
}

Tracks withRelatedRounds(Tracks tracks) {
  std::erase_if(tracks.methods, hasUnrelatedRounds);
  return tracks;
}

Plot raisedTo(double floor, const Plot& plot) {
  PlotData raised = *plot;
  for (Series& series : raised.series) {
    for (QPointF& point : series.points) point.setY(point.y() <= kDoubt * floor ? floor : point.y());
  }
  return finishPlot(std::move(raised));
}

}  // namespace smop
