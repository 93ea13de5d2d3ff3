#include "ui/results/point_tables.h"

#include <cmath>

#include "ui/common/widgets.h"

namespace smop {
namespace {

Cell numberCell(double value, bool isShare = false) {
  if (std::isnan(value)) return {"–", value, QObject::tr("Undefined: there are no rows to count.")};
  return {qt(isShare ? percentText(value) : roundedText(value, 6)), value};
}

Cell intervalCell(const Band& band, bool isShare) {
  return std::isnan(band.middle) ? numberCell(band.middle) : Cell{qt(intervalText(band, isShare)), band.middle};
}

/// A number that each point of a front has.
struct PointQuantity {
  Cell heading;
  std::function<Cell(const MethodResult&, Index point)> of;
};

std::vector<PointQuantity> pointQuantities(const RunResult& result, Index mostVariables) {
  const ProblemInfo& problem = result.problem;
  std::vector<PointQuantity> all;
  for (Index i = 0; i < problem.objectiveCount(); ++i) {
    const std::string name = problem.givenName(i);
    all.push_back({{qt(name.empty() ? "f" + subscriptText(i + 1) : name), kUndefined, qt(problem.axisLabel(i))},
                   [i, sign = problem.design.signOf(i)](const MethodResult& method, Index p) {
                     return numberCell(sign * method.front.values(i, p) + 0.0);
                   }});
  }
  for (Index j = 0; !problem.features && j < std::min(problem.dimension, mostVariables); ++j) {
    all.push_back({{qt(problem.design.variableName(j))},
                   [j](const MethodResult& method, Index p) { return numberCell(method.front.points(j, p)); }});
  }
  for (const auto outcomes : {&MethodResult::training, &MethodResult::heldOut}) {
    for (const Measure& measure :
         (!result.pooled || ((*result.pooled).*outcomes).empty()) ? std::vector<Measure>() : problem.measures()) {
      all.push_back({{qt(measure.label) + (outcomes == &MethodResult::heldOut ? QObject::tr(", held out") : ""),
                      kUndefined, qt(measure.help)},
                     [outcomes, measure](const MethodResult& method, Index p) {
                       return numberCell(measure.of((method.*outcomes)[p]), measure.isShare);
                     }});
    }
  }
  // Of a model, accuracy and gaps say more than the objectives.
  if (problem.features) std::rotate(all.begin(), all.begin() + problem.objectiveCount(), all.end());
  return all;
}

void tabulateVariables(CellTableModel& model, const SharedResult& result, const Vector& x) {
  std::vector<Cell> header{{QObject::tr("Variable")}, {QObject::tr("Value")}};
  if (result->problem.design.lower.size() > 0)
    header.insert(header.end(), {{QObject::tr("From")}, {QObject::tr("To")}, {QObject::tr("Binds")}});
  model.setCells(std::move(header), static_cast<int>(x.size()), [result, x](int row, int column) {
    const Design& design = result->problem.design;
    if (column == 0) return Cell{qt(design.variableName(row)), static_cast<double>(row)};
    if (column == 4) return Cell{qt(design.boundAt(row, x[row]))};
    const double value = (column == 1 ? x : column == 2 ? design.lower : design.upper)[row];
    return std::isinf(value) ? Cell{value < 0 ? "−∞" : "∞", value} : numberCell(value);
  });
}

/// For the narrow card.
QString briefLabel(const Measure& measure) {
  if (measure.key == parityRatio().key) return QObject::tr("Ratio");
  if (measure.key == "balanced_accuracy") return QObject::tr("Balanced");
  return measure.interval ? QObject::tr("Gap") : qt(measure.label);
}

}  // namespace

void tabulateConstraints(CellTableModel& model, const SharedResult& result, PointRef point) {
  const Vector values = methodOf(*result, point).front.constraintsAt(point.point);
  model.setCells(
      {{QObject::tr("Constraint")},
       {QObject::tr("Slack"), kUndefined, QObject::tr("How far its two sides are apart, in their own units.")},
       {QObject::tr("Binds")}},
      static_cast<int>(values.size()), [result, point, values](int row, int column) {
        const Design& design = result->problem.design;
        const bool isBinding = design.bindsAt(methodOf(*result, point).front, point.point, row);
        if (column == 0) return Cell{qt(design.constraintNames[row])};
        if (column == 1) return numberCell(isBinding ? 0 : -values[row]);
        return Cell{isBinding ? QObject::tr("yes") : ""};
      });
}

void tabulateGroups(CellTableModel& model, const SharedResult& result, PointRef point,
                    const std::vector<Band>& losses) {
  const MethodResult& method = methodOf(*result, point);
  const ProblemInfo& problem = result->problem;
  if (method.training.empty()) {
    model.clear();
    return;
  }
  const auto groups = static_cast<int>(problem.groupNames.size());
  const auto outcomeIn = [&method, point, groups](int row) -> const GroupOutcome& {
    return (row < groups ? method.training : method.heldOut)[point.point].groups[row % groups];
  };
  std::vector<Cell> header{
      {QObject::tr("Group")},
      {QObject::tr("Rows")},
      {QObject::tr("Loss"), kUndefined,
       QObject::tr("The mean loss without the ridge term. With classes, its 95% interval needs the data file.")}};
  std::vector<std::function<Cell(int)>> columns{
      [&problem, groups](int row) {
        return Cell{qt(problem.groupNames[row % groups]) + (row < groups ? "" : QObject::tr(", held out"))};
      },
      [outcomeIn](int row) { return Cell{qt(countText(std::llround(outcomeIn(row).size()))), outcomeIn(row).size()}; },
      [outcomeIn, losses](int row) {
        return intervalCell(row < std::ssize(losses) ? losses[row] : outcomeIn(row).lossInterval(), false);
      }};
  if (problem.tradeOff == TradeOff::Groups) {
    header.push_back({QObject::tr("With ridge"), kUndefined,
                      QObject::tr("The objective that is plotted: the loss plus (λ/2)‖x‖².")});
    columns.emplace_back([&method, point, groups](int row) {
      return row < groups ? intervalCell({.middle = method.front.values(row, point.point)}, false) : Cell();
    });
  }
  const bool areShares = !problem.isRegression();
  for (const GroupFigure& figure : groupFigures(problem.isRegression())) {
    header.push_back({figure.label, kUndefined, areShares ? QObject::tr("With its 95% Wilson interval.") : ""});
    columns.emplace_back(
        [outcomeIn, of = figure.of, areShares](int row) { return intervalCell(of(outcomeIn(row)), areShares); });
  }
  model.setCells(std::move(header), method.heldOut.empty() ? groups : 2 * groups,
                 [keptAlive = result, columns](int row, int column) { return columns[column](row); });
}

void tabulateCoefficients(CellTableModel& model, const SharedResult& result, PointRef point) {
  const Matrix& points = methodOf(*result, point).front.points;
  const Vector x = points.size() > 0 ? Vector(points.col(point.point)) : Vector();
  const auto features = result->problem.features;
  if (!features) {
    tabulateVariables(model, result, x);
    return;
  }
  model.setCells(
      {{QObject::tr("Feature")},
       {QObject::tr("Per unit"), kUndefined,
        QObject::tr("The change in log-odds, or in a predicted quantity, for one unit of the feature as it is in the "
                    "file. This is what is exported.")},
       {QObject::tr("Scaled"), kUndefined,
        QObject::tr("The coefficient of the scaled feature, which compares across features.")}},
      static_cast<int>(x.size()), [x, features, original = inOriginalUnits(x, features->scaling)](int row, int column) {
        if (column == 0)
          return Cell{row + 1 == x.size() ? QObject::tr("(intercept)") : qt(features->encoding.featureName(row))};
        return numberCell(column == 1 ? original[row] : x[row]);
      });
}

void tabulatePoints(CellTableModel& model, const SharedResult& result, Index methodIndex, std::vector<Index> points) {
  const MethodResult& method = methodOf(*result, {methodIndex});
  constexpr Index kMostVariableColumns = 50;
  std::vector<PointQuantity> columns = pointQuantities(*result, kMostVariableColumns);
  columns.insert(columns.begin(), {{QObject::tr("Point")}, [](const MethodResult&, Index p) {
                                     return numberCell(static_cast<double>(p + 1));
                                   }});
  if (method.front.omegas.size() > 0 && result->problem.hasContinuousVariables())
    columns.push_back({{"ω"}, [](const MethodResult& own, Index p) { return numberCell(own.front.omegas[p]); }});
  std::vector<Cell> header;
  for (const PointQuantity& column : columns) header.push_back(column.heading);
  const auto rows = static_cast<int>(points.size());
  model.setCells(std::move(header), rows,
                 [keptAlive = result, &method, columns, points = std::move(points)](int row, int column) {
                   return columns[column].of(method, points[row]);
                 });
}

void tabulateAgainstPooled(CellTableModel& model, const RunResult& result, PointRef point, const Measure& gap,
                           bool isBrief) {
  const MethodResult& method = methodOf(result, point);
  const bool isRegression = result.problem.isRegression();
  std::vector<Cell> header{{}, {QObject::tr("Pooled")}, {QObject::tr("Chosen")}};
  std::vector outcomes{methodOf(result, {PointRef::kPooled}).training.front(), method.training[point.point]};
  if (!method.heldOut.empty()) {
    header.push_back(
        {QObject::tr("Held out"), kUndefined, QObject::tr("The chosen model, on rows that it was not fitted to.")});
    outcomes.push_back(method.heldOut[point.point]);
  }
  std::vector<Measure> measures = isBrief ? std::vector{gap} : gapMeasures(isRegression);
  if (!isBrief && !isRegression) measures.push_back(parityRatio());
  const std::vector<Measure> overall = result.problem.measures();
  measures.insert(measures.begin(), overall.begin(),
                  overall.begin() + ((isRegression || result.problem.isBalanced) && !isBrief ? 2 : 1));
  model.setCells(std::move(header), static_cast<int>(measures.size()), [=](int row, int column) {
    const Measure& measure = measures[row];
    if (column == 0) return Cell{isBrief ? briefLabel(measure) : qt(measure.label), kUndefined, qt(measure.help)};
    const Outcome& outcome = outcomes[column - 1];
    const Band middle{.middle = measure.of(outcome)};
    const Band band = measure.interval ? measure.interval(outcome) : middle;
    return Cell{
        qt(intervalText(isBrief ? middle : band, measure.isShare)), 0,
        measure.interval ? QObject::tr("With its 95% interval: %1").arg(qt(intervalText(band, measure.isShare))) : "",
        column == 2};
  });
}

TextTable pinsTable(const RunResult& result, const std::vector<Pin>& pins) {
  const std::vector<PointQuantity> columns = pointQuantities(result, result.problem.dimension);
  TextTable table{"Pinned points", {"Pin", "Point"}};
  for (const PointQuantity& column : columns) table.header.push_back(column.heading.text.toStdString());
  for (const Pin& pin : pins) {
    Strings& row = table.rows.emplace_back(Strings{std::to_string(table.rows.size() + 1), pin.name});
    for (const PointQuantity& column : columns)
      row.push_back(column.of(methodOf(result, pin.point), pin.point.point).text.toStdString());
  }
  return table;
}

QString bindingText(const RunResult& result, PointRef point) {
  constexpr Index kMostNamed = 3;
  Strings names = result.problem.design.bindingAt(methodOf(result, point).front, point.point);
  if (names.empty()) return QObject::tr("No bound or constraint binds.");
  if (const Index others = std::ssize(names) - kMostNamed; others > 1) {
    names.resize(kMostNamed);
    names.push_back(countText(others) + " more");
  }
  return QObject::tr("Binding: %1.").arg(qt(listText(names)));
}

std::string pointName(const RunResult& result, PointRef point) {
  const MethodResult& method = methodOf(result, point);
  return method.name + (method.front.size() > 1 ? " point " + std::to_string(point.point + 1) : "");
}

QString describePoint(const RunResult& result, PointRef point) {
  const MethodResult& method = methodOf(result, point);
  std::string text =
      pointName(result, point) + (method.front.size() > 1 ? " of " + countText(method.front.size()) : "");
  if (method.front.omegas.size() > 0) {
    text += result.problem.hasContinuousVariables() ? ", ω = " + roundedText(method.front.omegas[point.point], 2)
                                                    : ", ω undefined";
  }
  return qt(text);
}

}  // namespace smop
