#include "ui/results/point_tables.h"

#include <cmath>

#include "core/fairness/explanation.h"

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

void tabulateObjectives(CellTableModel& model, const SharedResult& result, const Vector& values) {
  model.setCells({{QObject::tr("Objective")}, {QObject::tr("Value")}}, static_cast<int>(values.size()),
                 [result, values](int row, int column) {
                   return column == 0 ? Cell{qt(result->problem.axisLabel(row))}
                                      : numberCell(result->problem.design.asStated(values)(row, 0));
                 });
}

std::string bindingText(const Design& design, const Front& front, Index point) {
  constexpr Index kMostNamed = 4;
  Strings names = design.bindingAt(front, point);
  if (names.empty()) return "No bound or constraint binds.";
  if (const Index others = std::ssize(names) - kMostNamed; others > 1) {
    names.resize(kMostNamed);
    names.push_back(countText(others) + " more");
  }
  return "Binding: " + join(names, " · ");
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
    tabulateObjectives(model, result, method.front.values.col(point.point));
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
  const Design& design = result->problem.design;
  std::vector<Cell> header{{QObject::tr("Point")}};
  std::vector<std::function<Cell(int)>> columns{[](int p) { return numberCell(p + 1); }};
  for (Index i = 0; i < result->problem.objectiveCount(); ++i) {
    const std::string name = result->problem.givenName(i);
    header.push_back(
        {qt(name.empty() ? "f" + subscriptText(i + 1) : name), kUndefined, qt(result->problem.axisLabel(i))});
    columns.emplace_back(
        [&method, i, sign = design.signOf(i)](int p) { return numberCell(sign * method.front.values(i, p) + 0.0); });
  }
  constexpr Index kMostVariableColumns = 50;
  for (Index j = 0; j < std::min(std::ssize(design.variableNames), kMostVariableColumns); ++j) {
    header.push_back({qt(design.variableName(j))});
    columns.emplace_back([&method, j](int p) { return numberCell(method.front.points(j, p)); });
  }
  if (method.front.omegas.size() > 0) {
    header.push_back({"ω"});
    columns.emplace_back([&method](int p) { return numberCell(method.front.omegas[p]); });
  }
  for (const std::vector<Outcome>* outcomes : {&method.training, &method.heldOut}) {
    for (const Measure& measure : outcomes->empty() ? std::vector<Measure>() : result->problem.measures()) {
      header.push_back({qt(measure.label) + (outcomes == &method.heldOut ? QObject::tr(", held out") : ""), kUndefined,
                        qt(measure.help)});
      columns.emplace_back(
          [outcomes, measure](int p) { return numberCell(measure.of((*outcomes)[p]), measure.isShare); });
    }
  }
  const auto rows = static_cast<int>(points.size());
  model.setCells(std::move(header), rows,
                 [keptAlive = result, columns, points = std::move(points)](int row, int column) {
                   return columns[column](static_cast<int>(points[row]));
                 });
}

std::string pointName(const RunResult& result, PointRef point) {
  const MethodResult& method = methodOf(result, point);
  return method.name + (method.front.size() > 1 ? " point " + std::to_string(point.point + 1) : "");
}

QString describePoint(const RunResult& result, PointRef point) {
  const MethodResult& method = methodOf(result, point);
  std::string text =
      pointName(result, point) + (method.front.size() > 1 ? " of " + std::to_string(method.front.size()) : "");
  if (method.front.omegas.size() > 0) text += ", ω = " + roundedText(method.front.omegas[point.point], 2);
  if (result.problem.design.lower.size() > 0)
    text += "\n" + bindingText(result.problem.design, method.front, point.point);
  if (!method.training.empty()) text += "\nTraining: " + headlineOf(method.training[point.point]);
  if (!method.heldOut.empty()) text += "\nHeld out: " + headlineOf(method.heldOut[point.point]);
  return qt(text);
}

}  // namespace smop
