#include "core/study/study_tables.h"

#include <algorithm>
#include <cmath>

#include "core/io/atomic_file.h"
#include "core/io/result_files.h"

namespace smop {
namespace {

constexpr double kSignificant = 0.05;

/// Many seeds can make a difference certain that is too small to matter, down to rounding. Nor do they average out the
/// error of an estimate, which uses the same random points for each.
bool isBetterByEnough(const Metric& a, const Metric& b, Better better) {
  constexpr double kNegligibleShare = 0.003;
  const double lead = (better == Better::Higher ? a.value - b.value : b.value - a.value) - a.error - b.error;
  return better != Better::Neither && lead > kNegligibleShare * std::max(std::abs(a.value), std::abs(b.value));
}

std::vector<bool> bestCentres(std::span<const Metric> centres, Better better) {
  std::vector<bool> best;
  for (const Metric& centre : centres) {
    best.push_back(
        std::ranges::any_of(centres, [&](const Metric& other) { return isBetterByEnough(centre, other, better); }) &&
        std::ranges::none_of(centres, [&](const Metric& other) { return isBetterByEnough(other, centre, better); }));
  }
  return best;
}

/// With the largest error of any seed's.
Metric centreOf(const StudyCell& cell, const ScoreColumn& column, Statistic statistic) {
  const std::vector<double> values = cell.valuesOf(column);
  Metric centre{statistic == Statistic::MeanAndDeviation ? moments(values).mean : quantile(values, 0.5)};
  for (const Score& score : cell.scores) centre.error = std::max(centre.error, column.of(score).error);
  return centre;
}

std::string statisticText(const std::vector<double>& values, Statistic statistic, bool isCount, bool withExponents) {
  const auto text = [withExponents](double value, int digits = 4) {
    return notationText(value, withExponents, digits);
  };
  const auto [mean, deviation] = moments(values);
  if (std::isnan(mean)) return "–";
  if (std::isnan(deviation)) return text(mean);
  // Seeds that agree to all the digits shown have no spread worth reading.
  const double halfOfLastDigit = isCount ? 0 : 0.5e-3 * std::pow(10, std::floor(std::log10(std::abs(mean))));
  if (statistic == Statistic::MeanAndDeviation)
    return text(mean) + " ± " + text(deviation < halfOfLastDigit ? 0 : deviation, 2);
  const Band band = medianAndQuartiles(values);
  return text(band.middle) + " [" + text(band.low) + ", " + text(band.high) + "]";
}

bool areRivals(const StudyCell& a, const StudyCell& b) { return a.problem == b.problem && a.setting == b.setting; }

/// Positive if the first values rank as the better ones, negative if the second do, and 0 if it does not matter.
int directionOf(const StudyCell& first, const StudyCell& second, const ScoreColumn& column) {
  const Better better = column.better;
  const std::vector<double> others = second.valuesOf(column);
  Index above = 0;
  for (const double a : first.valuesOf(column)) {
    for (const double b : others) above += static_cast<Index>(a > b) - static_cast<Index>(a < b);
  }
  const Metric ours = centreOf(first, column, Statistic::MeanAndDeviation);
  const Metric theirs = centreOf(second, column, Statistic::MeanAndDeviation);
  if (above == 0 || !(isBetterByEnough(ours, theirs, better) || isBetterByEnough(theirs, ours, better))) return 0;
  return (above > 0) == (better == Better::Higher) ? 1 : -1;
}

void addRankTests(TextTable& table, const StudyCell& a, const StudyCell& b, Task task) {
  Strings row{a.problem, a.setting, a.method->label, b.method->label};
  Strings wins;
  Strings losses;
  for (const ScoreColumn& column : scoreColumns(task)) {
    const double p = rankSumTest(a.valuesOf(column), b.valuesOf(column));
    if (const int direction = directionOf(a, b, column); direction != 0) {
      table.marks[{table.rows.size(), row.size()}] = {p < kSignificant, direction > 0 ? " (+)" : " (-)"};
      if (p < kSignificant) (direction > 0 ? wins : losses).emplace_back(column.label);
    }
    row.push_back(std::isnan(p) ? "–" : roundedText(p));
  }
  row.insert(row.end(), {join(wins, ", "), join(losses, ", ")});
  table.rows.push_back(std::move(row));
}

TextTable withMeasureColumns(TextTable table, Task task) {
  for (const ScoreColumn& column : scoreColumns(task)) table.header.emplace_back(column.label);
  return table;
}

TextTable runsTable(const StudySummary& summary) {
  TextTable table = metricsTable(summary.task, {});
  table.header.insert(table.header.begin(), {"problem", "setting", "seed"});
  for (const StudyCell& cell : summary.cells) {
    const TextTable seeds = metricsTable(summary.task, cell.scores);
    for (std::size_t k = 0; k < cell.seeds.size(); ++k) {
      Strings& row = table.rows.emplace_back(seeds.rows[k]);
      row.insert(row.begin(), {cell.problem, cell.setting, std::to_string(cell.seeds[k])});
    }
  }
  return table;
}

TextTable omegaTable(const StudySummary& summary) {
  TextTable table{"ω", {"problem", "setting", "method", "step", "median", "lower_quartile", "upper_quartile"}};
  for (const StudyCell& cell : summary.cells) {
    std::size_t step = summary.task == Task::Solve ? 0 : 1;
    for (const Band& band : cell.omega) {
      table.rows.push_back({cell.problem, cell.setting, cell.method->key, std::to_string(step++),
                            exactText(band.middle), exactText(band.low), exactText(band.high)});
    }
  }
  return table;
}

TextTable profileTable(const StudySummary& summary) {
  TextTable table{"Performance profiles", {"cost", "setting", "method", "ratio", "share"}};
  for (const Cost cost : {Cost::Fev, Cost::Seconds}) {
    for (const PerformanceProfile& profile : performanceProfiles(summary, cost)) {
      double solved = 0;
      for (const double ratio : profile.ratios) {
        table.rows.push_back({cost == Cost::Fev ? "fev" : "seconds", profile.setting, profile.method->key,
                              exactText(ratio), exactText(++solved / static_cast<double>(profile.instances))});
      }
    }
  }
  return table;
}

}  // namespace

TextTable summaryTable(const StudySummary& summary, Statistic statistic) {
  const char* title = statistic == Statistic::MeanAndDeviation
                          ? "Mean ± standard deviation over seeds; the best in bold"
                          : "Median and quartiles over seeds; the best in bold";
  TextTable table = withMeasureColumns({title, {"Problem", "Setting", "Method", "Seeds"}}, summary.task);
  const std::vector<StudyCell>& cells = summary.cells;
  for (const StudyCell& cell : cells)
    table.rows.push_back({cell.problem, cell.setting, cell.method->label, std::to_string(cell.seeds.size())});
  for (const ScoreColumn& column : scoreColumns(summary.task)) {
    std::vector<Metric> centres;
    for (const StudyCell& cell : cells) centres.push_back(centreOf(cell, column, statistic));
    const bool withExponents = std::ranges::any_of(centres, needsExponent, &Metric::value);
    for (Index first = 0, end = 1; end <= std::ssize(cells); ++end) {
      const double error = centres[end - 1].error;
      table.rows[end - 1].push_back(
          statisticText(cells[end - 1].valuesOf(column), statistic, column.isCount, withExponents) +
          (error > 0 ? " (estimated to " + roundedText(error, 2) + ")" : ""));
      if (end < std::ssize(cells) && areRivals(cells[first], cells[end])) continue;
      table.markBest(first, table.rows[first].size() - 1,
                     bestCentres(std::span(centres).subspan(first, end - first), column.better));
      first = end;
    }
  }
  return table;
}

TextTable rankTestTable(const StudySummary& summary) {
  TextTable table = withMeasureColumns(
      {"Two-sided p-values of the Wilcoxon rank-sum test, not corrected for their "
       "number. (+) where Method ranks better, (-) where worse, if the means are 0.3% apart; bold below 0.05",
       {"Problem", "Setting", "Method", "Against"}},
      summary.task);
  table.header.insert(table.header.end(), {"Better in", "Worse in"});
  for (auto a = summary.cells.begin(); a != summary.cells.end(); ++a) {
    for (auto b = a + 1; b != summary.cells.end() && areRivals(*a, *b); ++b) addRankTests(table, *a, *b, summary.task);
  }
  return table;
}

void writeStudyTables(const StudySummary& summary, const std::string& folder) {
  prepareFolder(folder);
  summaryTable(summary, Statistic::MeanAndDeviation).saveInAllFormats(folder + "/table");
  summaryTable(summary, Statistic::MedianAndQuartiles).saveInAllFormats(folder + "/table-median");
  rankTestTable(summary).saveInAllFormats(folder + "/rank-tests");
  runsTable(summary).save(folder + "/runs.csv");
  omegaTable(summary).save(folder + "/omega.csv");
  profileTable(summary).save(folder + "/profiles.csv");
}

}  // namespace smop
