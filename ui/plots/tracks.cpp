#include "ui/plots/tracks.h"

#include "core/run/settings.h"
#include "ui/common/widgets.h"
#include "ui/models/run_names.h"
#include "ui/plots/quantities.h"

namespace smop {
namespace {

std::shared_ptr<const Matrix> frontAfter(const MethodResult& method, Index steps) {
  for (Index round = std::min(steps, std::ssize(method.rounds)); round > 0; --round) {
    if (method.rounds[round - 1].values) return method.rounds[round - 1].values;
  }
  return std::make_shared<Matrix>();
}

int spareLook(int number) { return kFirstSpareLook + number % (kFirstPartnerLook - kFirstSpareLook); }

/// The wanted look, or if another track has it, its partner or a spare one.
int freeLook(int wanted, const std::vector<Track>& others) {
  std::vector<int> looks{wanted, wanted < kFirstSpareLook ? kFirstPartnerLook + wanted : wanted};
  for (int look = kFirstSpareLook; look < kFirstPartnerLook + kFirstSpareLook; ++look) looks.push_back(look);
  const auto free =
      std::ranges::find_if(looks, [&](int look) { return std::ranges::count(others, look, &Track::look) == 0; });
  return free == looks.end() ? wanted : *free;
}

/// Each track's markers fit within those of the one before.
void nest(std::vector<Track>& tracks) {
  constexpr double kSmallest = 0.75;
  const auto count = static_cast<double>(tracks.size());
  for (std::size_t t = 0; count > 1 && t < tracks.size(); ++t)
    tracks[t].nesting = kSmallest * (1 + 2 * (count - 1 - static_cast<double>(t)) / count);
}

/// A run's name without the parts that all the runs' names begin with: "refined" of "FF1, refined".
QString distinctPart(const QString& name, const QStringList& names) {
  int shared = 0;
  const auto isShared = [&](const QString& other) {
    return other.section(", ", shared, shared) == name.section(", ", shared, shared);
  };
  while (shared < name.count(", ") && std::ranges::all_of(names, isShared)) ++shared;
  return name.section(", ", shared);
}

Track trackOf(const ShownRun& run, Index m, const Moment& moment) {
  const MethodResult& method = methodOf(*run.result, {m});
  Track track{.name = qt(method.name),
              .front = {run.id, {m, 0}},
              .run = run.result.get(),
              .method = &method,
              .steps = method.stepsBy(moment.clock, moment.reading)};
  track.look = method.method ? method.method->number() : spareLook(run.importedBefore);
  track.isFinal = track.steps == method.steps() && method.front.size() > 0;
  track.values =
      track.isFinal ? std::shared_ptr<const Matrix>(run.result, &method.front.values) : frontAfter(method, track.steps);
  if (track.steps > 0 && !method.rounds.empty()) track.estimate = method.rounds[track.steps - 1].estimate;
  return track;
}

void colour(Tracks& tracks, const QString& key) {
  const std::vector<Quantity> quantities = colouringQuantities(tracks.leadingRun().problem);
  const auto quantity = std::ranges::find(quantities, key, &Quantity::key);
  if (quantity == quantities.end()) return;
  std::vector<Vector> values;
  std::vector<double> all;
  for (const Track& track : tracks.methods) {
    const Vector& numbers = values.emplace_back(quantityOf(track, key));
    all.insert(all.end(), numbers.begin(), numbers.end());
  }
  const Band range = medianAndRange(all);
  if (std::isnan(range.low)) return;
  tracks.colours = {quantity->label, range.low, range.high};
  for (std::size_t t = 0; t < values.size(); ++t) {
    for (const double value : values[t])
      tracks.methods[t].shades.push_back(
          static_cast<float>((value - range.low) / (range.high > range.low ? range.high - range.low : 1)));
  }
}

}  // namespace

const RunResult& Tracks::leadingRun() const {
  const auto own = std::ranges::find_if(methods, [](const Track& track) { return !track.run->isImported(); });
  return *(own == methods.end() ? methods.front() : *own).run;
}

Tracks tracksOf(std::span<const ShownRun> runs, const Moment& moment, const PointDisplay& display) {
  Tracks tracks;
  QStringList names;
  const bool hasOwnRun = std::ranges::any_of(runs, [](const ShownRun& run) { return !run.result->isImported(); });
  for (const ShownRun& run : runs) {
    if (!run.result->isImported() || !hasOwnRun) names << run.name;
  }
  for (const ShownRun& run : runs) {
    const QString which = names.size() > 1 ? " (" + distinctPart(run.name, names) + ")" : "";
    for (Index m = 0; m < std::ssize(run.result->methods); ++m) {
      Track track = trackOf(run, m, moment);
      track.name = track.method->method ? track.name + which : run.name;
      while (std::ranges::count(tracks.methods, track.name, &Track::name) > 0) track.name += "′";
      track.look = freeLook(track.look, tracks.methods);
      track.filteredOut = filteredOutOf(track, display.limits);
      tracks.methods.push_back(std::move(track));
    }
    if (!run.result->pooled) continue;
    Track& pooled = tracks.pooled.emplace_back(trackOf(run, PointRef::kPooled, moment));
    pooled.name = QObject::tr("pooled model");
    pooled.look = kStarLook;
  }
  nest(tracks.methods);
  tracks.runNames = names.join("; ");
  if (!tracks.methods.empty()) colour(tracks, display.colourBy);
  return tracks;
}

PlotData startPlot(const QString& title, const Tracks& tracks, const QString& emptyText) {
  QStringList commands;
  for (const Track& track : tracks.methods) {
    if (!track.run->isImported()) commands << qt(commandLine(track.run->spec));
  }
  commands.removeDuplicates();
  const QString subject = tracks.methods.empty() ? QString() : qt(subjectOf(tracks.leadingRun().spec.problem));
  return {.title = title, .emptyText = emptyText, .subject = subject, .settings = commands.join('\n')};
}

Series seriesOf(const Track& track, Series::Kind kind) {
  return {.name = track.name, .kind = kind, .look = track.look, .nesting = track.nesting};
}

Series withPoints(Series series, const PlotData& plot, const Matrix& coordinates) {
  if (plot.geometry != Geometry::Plane) series.coordinates = coordinates;
  for (Index p = 0; plot.geometry == Geometry::Plane && p < coordinates.cols(); ++p)
    series.points.emplace_back(coordinates(0, p), coordinates(1, p));
  return series;
}

void addPoints(PlotData& plot, const Track& track, const Matrix& coordinates, double size,
               const std::function<bool(Index)>& isShown) {
  std::array all{seriesOf(track, Series::Kind::Markers), seriesOf(track, Series::Kind::Crosses),
                 seriesOf(track, Series::Kind::Markers)};
  auto& [plain, dominated, faint] = all;
  dominated.facet = QObject::tr("dominated");
  faint.facet = QObject::tr("filtered out");
  faint.look = kFaintLook;
  for (Index p = 0; p < coordinates.cols(); ++p) {
    if (isShown && !isShown(p)) continue;
    const bool isOut = !track.filteredOut.empty() && track.filteredOut[p];
    Series& series = isOut ? faint : all[!track.dominated.empty() && track.dominated[p] ? 1 : 0];
    series.ids.push_back(p);
    if (!isOut && !track.shades.empty()) series.shades.push_back(track.shades[p]);
  }
  for (Series& series : all) {
    series.size = track.look == kStarLook ? 16 : size + (track.method->trace.empty() ? 0 : 3);
    if (track.isFinal) series.owner = track.front;
    const Matrix chosen = coordinates(Eigen::indexing::all, series.ids);
    plot.series.push_back(withPoints(std::move(series), plot, chosen));
  }
}

}  // namespace smop
