#include "ui/plots/quantities.h"

#include "core/base/random.h"
#include "core/fairness/measures.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

/// The row that a key such as f2 or x12 names.
Vector numberedRow(const Matrix& matrix, const QString& key, QChar letter) {
  const Index number = key.startsWith(letter) ? key.mid(1).toInt() : 0;
  return number >= 1 && number <= matrix.rows() ? Vector(matrix.row(number - 1)) : Vector();
}

}  // namespace

Quantity objectiveQuantity(const ProblemInfo& problem, Index objective, bool isBrief) {
  const QString key = "f" + QString::number(objective + 1);
  if (!isBrief || !problem.features) return {key, qt(problem.axisLabel(objective))};
  const QString name = qt(problem.objectiveNames[objective]);
  const QString column = name.section(" = ", 0, 0) + " = ";
  const bool allShareIt = std::ranges::all_of(problem.objectiveNames,
                                              [&](const std::string& other) { return qt(other).startsWith(column); });
  return {key, "f" + qt(subscriptText(objective + 1)) + ": " + (allShareIt ? name.mid(column.size()) : name)};
}

Quantity variableQuantity(const ProblemInfo& problem, Index variable) {
  QString label = qt(problem.design.variableName(variable));
  if (problem.features)
    label += ": " + (variable + 1 == problem.dimension ? QObject::tr("intercept")
                                                       : qt(problem.features->encoding.featureName(variable)));
  return {"x" + QString::number(variable + 1), label};
}

std::vector<Quantity> colouringQuantities(const ProblemInfo& problem) {
  std::vector<Quantity> quantities;
  for (Index i = 0; i < problem.objectiveCount(); ++i) quantities.push_back(objectiveQuantity(problem, i, true));
  if (problem.hasContinuousVariables()) quantities.push_back({"omega", "ω"});
  for (const Measure& measure : problem.features ? problem.measures() : std::vector<Measure>())
    quantities.push_back({qt(measure.key), qt(measure.label + (measure.isShare ? " (%)" : ""))});
  return quantities;
}

Vector quantityOf(const Track& track, const QString& key) {
  if (Vector values = numberedRow(track.run->problem.design.asStated(*track.values), key, 'f');
      values.size() > 0 || !track.isFinal)
    return values;
  const MethodResult& method = *track.method;
  if (key == "omega") return method.front.omegas;
  if (key.startsWith('x')) return numberedRow(method.front.points, key, 'x');
  const std::vector<Measure> measures = track.run->problem.measures();
  const auto measure = std::ranges::find(measures, key.toStdString(), &Measure::key);
  Vector values(measure == measures.end() ? 0 : method.training.size());
  for (Index p = 0; p < values.size(); ++p) values[p] = measure->of(method.training[p]) * (measure->isShare ? 100 : 1);
  return values;
}

std::vector<bool> filteredOutOf(const Track& track, const Limits& limits) {
  std::vector<bool> isOut;
  for (const auto& [key, limit] : limits) {
    const Vector values = quantityOf(track, key);
    if (values.size() > 0) isOut.resize(values.size());
    for (Index p = 0; p < values.size(); ++p)
      isOut[p] = isOut[p] || !(limit.first <= values[p] && values[p] <= limit.second);
  }
  return isOut;
}

std::vector<Index> widestVariables(const Front& front, const Design& design, Index most, double leastShare) {
  if (front.points.size() == 0) return {};
  const Extent extent = Extent::of(front.points);
  Vector span = extent.span;
  // Declared variables have units of their own.
  if (design.lower.size() > 0)
    span = span.cwiseQuotient((design.upper - design.lower)
                                  .cwiseMin(span + extent.low.cwiseAbs())
                                  .cwiseMax(std::numeric_limits<double>::min()));
  std::vector<Index> variables = indices(span.size());
  std::ranges::stable_sort(variables, std::greater(), [&](Index j) { return span[j]; });
  variables.resize(std::min(most, span.size()));
  std::erase_if(variables, [&](Index j) { return span[j] < leastShare * span.maxCoeff(); });
  std::ranges::sort(variables);
  return variables;
}

}  // namespace smop
