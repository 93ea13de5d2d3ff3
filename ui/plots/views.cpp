#include "ui/plots/views.h"

#include <QObject>

namespace smop {
namespace {

const QStringList& viewKeys() {
  static const QStringList keys{"fronts",   "panels",    "training-gap",    "real-gap", "pairs",
                                "parallel", "variables", "decision",        "measures", "distance",
                                "race",     "run-omega", "run-sample-size", "omega",    "sample-size",
                                "radius",   "cost-fev",  "cost-time",       "outcome"};
  return keys;
}

/// The front in each geometry that suits it.
std::vector<OfferedView> frontViews(const ProblemInfo& problem, const QString& plainLabel) {
  if (problem.tradeOff != TradeOff::Groups) {
    std::vector<OfferedView> views{{View::TrainingGap, QObject::tr("Accuracy against the gap")}};
    if (problem.heldOutRows > 0) views.push_back({View::RealGap, QObject::tr("Training and held-out rows")});
    views.push_back({View::Fronts, QObject::tr("The smooth objectives")});
    return views;
  }
  if (problem.objectiveCount() == 2) return {{View::Fronts, plainLabel}};
  std::vector<OfferedView> views{{View::Parallel, QObject::tr("Parallel axes")},
                                 {View::Pairs, QObject::tr("Pairs of objectives")}};
  if (problem.objectiveCount() == 3) views.insert(views.begin(), {View::Fronts, QObject::tr("3-D")});
  return views;
}

}  // namespace

QString keyOf(View view) { return viewKeys()[static_cast<int>(view)]; }

std::optional<View> viewWithKey(const QString& key) {
  const qsizetype number = viewKeys().indexOf(key);
  return number < 0 ? std::nullopt : std::optional(static_cast<View>(number));
}

bool showsPoints(View view) { return view <= View::Distance && view != View::Variables; }

std::vector<OfferedView> comparingViews(const RunResult& run, bool hasRivals) {
  const bool isFront = run.spec.task == Task::Front;
  std::vector<OfferedView> views =
      frontViews(run.problem, isFront ? QObject::tr("The fronts") : QObject::tr("The paths"));
  if (hasRivals) views.push_back({View::FrontPanels, QObject::tr("Side by side")});
  if (run.problem.objectiveCount() == 2) views.push_back({View::Parallel, QObject::tr("Parallel axes")});
  if (!isFront) {
    views.insert(views.end(), {{View::Omega, QObject::tr("Stationarity")},
                               {View::SampleSize, QObject::tr("Sample size")},
                               {View::Radius, QObject::tr("Trust radius")}});
    return views;
  }
  views.insert(views.end(), {{View::Distance, QObject::tr("Distance from the reference")},
                             {View::Race, QObject::tr("The race")},
                             {View::CostInFev, QObject::tr("Quality for work")},
                             {View::CostInSeconds, QObject::tr("Quality for time")},
                             {View::Omega, QObject::tr("ω over all runs")},
                             {View::SampleSize, QObject::tr("Sample size over all runs")},
                             {View::Radius, QObject::tr("Trust radius")}});
  return views;
}

std::vector<OfferedView> choosingViews(const RunResult& run) {
  std::vector<OfferedView> views = frontViews(run.problem, QObject::tr("The front"));
  if (run.isImported()) return views;
  // The plot that the sentence and the card speak of comes first.
  if (run.problem.features && run.problem.tradeOff == TradeOff::Groups) {
    views.insert(views.begin(),
                 {View::TrainingGap, run.problem.isRegression() ? QObject::tr("RMSE against the gap")
                                                                : QObject::tr("Accuracy against the gap")});
  }
  views.push_back(run.problem.features ? OfferedView{View::Measures, QObject::tr("Any two measures")}
                                       : OfferedView{View::Decision, QObject::tr("Decision space")});
  views.push_back({View::Variables, QObject::tr("Variables along the front")});
  if (run.problem.objectiveCount() == 2) views.push_back({View::Parallel, QObject::tr("Parallel axes")});
  return views;
}

}  // namespace smop
