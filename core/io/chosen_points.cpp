#include "core/io/chosen_points.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace smop {
namespace {

/// Empty where a point has nothing to show.
struct PointColumn {
  std::string name;
  std::function<std::string(const ChosenPoint&, Index row)> text;
};

using OutcomeFigure = std::function<double(const Outcome&, Index group)>;

PointColumn outcomeColumn(std::string name, bool heldOut, bool ofRegression, OutcomeFigure figure) {
  return {std::move(name), [heldOut, ofRegression, figure = std::move(figure)](const ChosenPoint& chosen, Index group) {
            const std::vector<Outcome>& outcomes = heldOut ? chosen.method->heldOut : chosen.method->training;
            if (outcomes.empty() || chosen.run->problem.isRegression() != ofRegression) return std::string();
            const double value = figure(outcomes[chosen.point], group);
            return std::isnan(value) ? std::string("–") : ofRegression ? roundedText(value) : percentText(value);
          }};
}

void addAccuracies(std::vector<PointColumn>& columns, bool heldOut) {
  columns.push_back(outcomeColumn(heldOut ? "Held-out accuracy" : "Accuracy", heldOut, false,
                                  [](const Outcome& outcome, Index g) { return outcome.groups[g].accuracy().middle; }));
  columns.push_back(outcomeColumn(heldOut ? "Held-out overall" : "Overall", heldOut, false,
                                  [](const Outcome& outcome, Index) { return outcome.accuracy(); }));
  columns.push_back(outcomeColumn(heldOut ? "Held-out gap" : "Accuracy gap", heldOut, false,
                                  [](const Outcome& outcome, Index) { return outcome.accuracyGap().middle; }));
}

void addErrors(std::vector<PointColumn>& columns, bool heldOut) {
  const std::string prefix = heldOut ? "Held-out " : "";
  for (const GroupFigure& figure : groupFigures(true)) {
    columns.push_back(
        outcomeColumn(prefix + figure.label, heldOut, true,
                      [of = figure.of](const Outcome& outcome, Index g) { return of(outcome.groups[g]).middle; }));
  }
  columns.push_back(outcomeColumn(heldOut ? "Held-out overall RMSE" : "Overall RMSE", heldOut, true,
                                  [](const Outcome& outcome, Index) { return outcome.rmse(); }));
}

void addGap(std::vector<PointColumn>& columns, TradeOff focus, bool heldOut) {
  const Measure gap = gapOf(focus, false);
  columns.push_back(outcomeColumn(heldOut ? "Held-out " + gap.shortName : gap.label, heldOut, false,
                                  [of = gap.of](const Outcome& outcome, Index) { return of(outcome); }));
}

/// Where the groups' losses are not the objectives, the pooled loss stands in every row.
std::string objectiveText(const ChosenPoint& chosen, Index row) {
  const ProblemInfo& problem = chosen.run->problem;
  const Index objective = problem.tradeOff == TradeOff::Groups ? row : 0;
  return roundedText(chosen.method->front.values(objective, chosen.point), 6);
}

std::vector<PointColumn> columnsFor(const std::vector<ChosenPoint>& points) {
  const auto any = [&](auto holds) { return std::ranges::any_of(points, holds); };
  const auto isRegression = [](const ChosenPoint& chosen) { return chosen.run->problem.isRegression(); };
  const std::vector<bool> sides = any([](const ChosenPoint& chosen) { return !chosen.method->heldOut.empty(); })
                                      ? std::vector{false, true}
                                      : std::vector{false};
  std::vector<PointColumn> columns{
      {"Point", [](const ChosenPoint& chosen, Index) { return chosen.name; }},
      {"Group", [](const ChosenPoint& chosen, Index g) { return chosen.run->problem.groupNames[g]; }},
      {"Rows", [](const ChosenPoint& chosen, Index g) { return std::to_string(chosen.run->problem.groupSizes[g]); }},
      {"Objective", objectiveText}};
  std::set<TradeOff> gaps;
  for (const ChosenPoint& chosen : points)
    gaps.insert({chosen.run->problem.tradeOff, chosen.focus.value_or(TradeOff::Groups)});
  gaps.erase(TradeOff::Groups);
  for (const bool heldOut : sides) {
    if (points.empty() || !std::ranges::all_of(points, isRegression)) addAccuracies(columns, heldOut);
    if (any(isRegression)) addErrors(columns, heldOut);
  }
  for (const TradeOff gap : gaps) {
    for (const bool heldOut : sides) addGap(columns, gap, heldOut);
  }
  return columns;
}

}  // namespace

TextTable pointsTable(const std::vector<ChosenPoint>& points) {
  const std::vector<PointColumn> columns = columnsFor(points);
  TextTable table{"Chosen points", {}};
  for (const PointColumn& column : columns) table.header.push_back(column.name);
  for (const ChosenPoint& chosen : points) {
    for (Index row = 0; row < std::ssize(chosen.run->problem.groupNames); ++row) {
      Strings& cells = table.rows.emplace_back();
      for (const PointColumn& column : columns) cells.push_back(column.text(chosen, row));
    }
  }
  return table;
}

}  // namespace smop
