#include "ui/results/point_tables.h"

#include <cmath>

#include "core/fairness/measures.h"
#include "core/problem/feasibility.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

Cell numberCell(double value, bool isShare = false) {
  if (std::isnan(value)) return {"–", value, QObject::tr("Undefined: there are no rows to count.")};
  return {qt(isShare ? percentText(value) : roundedText(value, 6)), value};
}

Cell intervalCell(const Band& band, bool isShare) {
  const auto text = [isShare](double value) {
    return isShare ? qt(percentText(value)) : QString::number(value, 'f', 3);
  };
  if (std::isnan(band.middle)) return numberCell(band.middle);
  return {
      text(band.middle) +
          (std::isnan(band.high) ? "" : " (" + text(band.low).remove('%') + "–" + text(band.high).remove('%') + ")"),
      band.middle};
}

std::string bindingText(const Design& design, const Front& front, Index point) {
  constexpr Index kMostNamed = 4;
  Strings names = design.bindingAt(front.points.col(point), front.constraintsAt(point));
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
      static_cast<int>(values.size()), [result, values](int row, int column) {
        const Design& design = result->problem.design;
        const bool isBinding = binds(design.constraints[row], values[row]);
        if (column == 0) return Cell{qt(design.constraintNames[row])};
        if (column == 1) return numberCell(isBinding ? 0 : -values[row]);
        return Cell{isBinding ? QObject::tr("yes") : ""};
      });
}

void tabulateGroups(CellTableModel& model, const SharedResult& result, PointRef point,
                    const std::vector<Band>& losses) {
  const MethodResult& method = methodOf(*result, point);
  const auto q = static_cast<int>(result->problem.objectiveCount());
  if (method.training.empty()) {
    model.setCells(
        {{QObject::tr("Objective")}, {QObject::tr("Value")}}, q, [result, &method, point](int row, int column) {
          return column == 0
                     ? Cell{qt(result->problem.axisLabel(row))}
                     : numberCell(result->problem.design.asStated(method.front.values.col(point.point))(row, 0));
        });
    return;
  }
  std::vector<Cell> header{
      {QObject::tr("Group")},
      {QObject::tr("Rows")},
      {QObject::tr("Loss"), kUndefined,
       QObject::tr("The mean logistic loss without the ridge term. Its 95% interval needs the data file.")},
      {QObject::tr("With ridge"), kUndefined, QObject::tr("The objective that is plotted: the loss plus (λ/2)‖x‖².")}};
  for (const GroupRate& rate : kGroupRates)
    header.push_back({rate.label, kUndefined, QObject::tr("With its 95% Wilson interval.")});
  model.setCells(std::move(header), method.heldOut.empty() ? q : 2 * q,
                 [result, &method, point, losses, q](int row, int column) -> Cell {
                   const GroupOutcome& group =
                       (row < q ? method.training : method.heldOut)[point.point].groups[row % q];
                   if (column == 0)
                     return {qt(result->problem.objectiveNames[row % q]) + (row < q ? "" : QObject::tr(", held out"))};
                   if (column == 1) return {qt(countText(std::llround(group.size()))), group.size()};
                   if (column == 2)
                     return intervalCell(row < std::ssize(losses) ? losses[row] : Band{.middle = group.loss}, false);
                   if (column == 3)
                     return row < q ? Cell{QString::number(method.front.values(row, point.point), 'f', 4),
                                           method.front.values(row, point.point)}
                                    : Cell();
                   return intervalCell((group.*kGroupRates[column - 4].of)(), true);
                 });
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
        QObject::tr(
            "The change in log-odds for one unit of the feature as it is in the file. This is what is exported.")},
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
    for (const Measure& measure :
         outcomes->empty() ? std::vector<Measure>() : allMeasures(result->problem.objectiveNames)) {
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
  for (const std::vector<Outcome>* outcomes : {&method.training, &method.heldOut}) {
    if (outcomes->empty()) continue;
    const Outcome& outcome = (*outcomes)[point.point];
    text += (outcomes == &method.training ? "\nTraining: accuracy " : "\nHeld out: accuracy ") +
            percentText(outcome.accuracy());
    for (const Measure& gap : gapMeasures())
      text += " · " + lowerCase(gap.label) + " " + numberCell(gap.of(outcome), true).text.toStdString();
  }
  return qt(text);
}

}  // namespace smop
