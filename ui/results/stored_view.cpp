#include "ui/results/stored_view.h"

#include <QRegularExpression>

#include "ui/common/widgets.h"
#include "ui/plots/views.h"

namespace smop {
namespace {

const QStringList& ruleKeys() {
  static const QStringList keys{"automatic",  "knee",        "by-hand", "best-objective",
                                "within-gap", "worst-group", "pooled"};
  return keys;
}

QJsonObject toJson(const Choice& choice) {
  QJsonObject limits;
  // JSON has no infinity, and an open end becomes null.
  for (const auto& [key, limit] : choice.limits) {
    if (limit != kUnreadableLimit) limits[key] = QJsonArray{limit.first, limit.second};
  }
  return {{"rule", ruleKeys()[static_cast<int>(choice.rule)]},
          {"method", qint64{choice.method}},
          {"point", qint64{choice.point}},
          {"objective", qint64{choice.objective}},
          {"gap", choice.gap ? static_cast<int>(*choice.gap) : -1},
          {"gapLimit", choice.gapLimit},
          {"limitsRatio", choice.limitsRatio},
          {"limits", limits}};
}

Choice choiceFrom(const QJsonObject& stored, bool isData) {
  Choice choice{static_cast<Choice::Rule>(std::max<qsizetype>(0, ruleKeys().indexOf(stored["rule"].toString()))),
                stored["method"].toInt(), stored["point"].toInt(), stored["objective"].toInt()};
  if (isData ? choice.rule == Choice::Rule::BestObjective : choice.rule >= Choice::Rule::WithinGap)
    choice.rule = Choice::Rule::Automatic;
  if (const int gap = stored["gap"].toInt(-1); gap >= 0 && gap <= static_cast<int>(TradeOff::Odds))
    choice.gap = static_cast<TradeOff>(gap);
  choice.gapLimit = stored["gapLimit"].toString();
  choice.limitsRatio = stored["limitsRatio"].toBool() && choice.gap == TradeOff::Parity;
  const QJsonObject limits = stored["limits"].toObject();
  for (const QString& key : limits.keys())
    choice.limits[key] = {limits[key][0].toDouble(-kInfinity), limits[key][1].toDouble(kInfinity)};
  return choice;
}

/// The old window kept the point and the words for its rule. A rule gives that point again unless a filter was on,
/// which was not stored; so only a limit on a gap is taken as a rule, and any other point as it was.
QJsonObject migratedChoice(const QJsonObject& old) {
  static const QRegularExpression kWithinGap(R"(^(.*) ≤ ([0-9]+)[.,]([0-9]+)%?$)");
  const int method = old["method"].toInt();
  QJsonObject choice{{"rule", method == PointRef::kPooled ? "pooled" : "by-hand"},
                     {"method", std::max(0, method)},
                     {"point", old["point"].toInt(-1)}};
  const QRegularExpressionMatch within = kWithinGap.match(old["how"].toString());
  if (!within.hasMatch()) return choice;
  const std::vector<Measure> gaps = gapMeasures(false);
  const auto gap = std::ranges::find(gaps, within.captured(1).toStdString(), &Measure::shortName);
  choice["rule"] = "within-gap";
  choice["gap"] = gap == gaps.end() ? -1 : static_cast<int>(gap - gaps.begin());
  choice["gapLimit"] = within.captured(2) + "." + within.captured(3);
  return choice;
}

}  // namespace

QJsonArray saveChoices(const RunListModel& runs) {
  QJsonArray choices;
  for (const RunListModel::Entry& entry : runs.entries()) {
    if (!entry.isLive) choices.append(toJson(entry.choice));
  }
  return choices;
}

void restoreChoices(const QJsonObject& view, RunListModel& runs) {
  const QJsonArray choices = view["choices"].toArray();
  for (int row = 0; row < runs.rowCount(); ++row) {
    const RunListModel::Entry& entry = runs.entries()[row];
    const QJsonValue stored =
        &entry == runs.leading() && view.contains("leadingChoice") ? view["leadingChoice"] : choices.at(row);
    runs.setChoice(entry.id, choiceFrom(stored.toObject(), entry.run.result->problem.features != nullptr));
  }
}

QJsonObject migratedView(QJsonObject view) {
  enum OldPage : std::uint8_t { kOverview, kConvergence, kCost, kChoosing, kExploring };
  if (!view.contains("page")) return view;
  const int page = view.take("page").toInt();
  const QJsonObject choosing = view.take("choosing").toObject();
  view["screen"] = page >= kChoosing ? "result" : "compare";
  if (!view.value("realGap").toBool(true)) view["compareView"] = keyOf(View::Fronts);
  if (view.value("layout").toInt() == 1) view["compareView"] = keyOf(View::FrontPanels);
  if (page == kConvergence) view["compareView"] = keyOf(View::Omega);
  if (page == kCost) view["compareView"] = keyOf(View::CostInFev);
  if (page == kExploring) view["resultView"] = keyOf(View::Pairs);
  for (const char* key : {"x", "y", "heldOut"}) view[key] = choosing[key];
  // The tables were always open, and Gaps has come between the first two.
  if (const int tab = choosing["details"].toInt(); tab > 0) view["details"] = tab + 1;
  view["leadingChoice"] = migratedChoice(choosing);
  return view;
}

}  // namespace smop
