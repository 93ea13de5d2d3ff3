#include "core/io/study_tables.h"

#include <cmath>

#include "core/io/atomic_file.h"
#include "core/io/result_files.h"

namespace smop {
namespace {

std::string statisticText(const std::vector<double>& values, Statistic statistic) {
  const auto [mean, deviation] = moments(values);
  if (std::isnan(mean)) return "–";
  if (std::isnan(deviation)) return roundedText(mean);
  if (statistic == Statistic::MeanAndDeviation) return roundedText(mean) + " ± " + roundedText(deviation, 2);
  const Band band = medianAndQuartiles(values);
  return roundedText(band.middle) + " [" + roundedText(band.low) + ", " + roundedText(band.high) + "]";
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
      table.rows.push_back({cell.problem, cell.setting, nameOf(cell.method).key, std::to_string(step++),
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
        table.rows.push_back({cost == Cost::Fev ? "fev" : "seconds", profile.setting, nameOf(profile.method).key,
                              exactText(ratio), exactText(++solved / static_cast<double>(profile.instances))});
      }
    }
  }
  return table;
}

}  // namespace

TextTable summaryTable(const StudySummary& summary, Statistic statistic) {
  const char* title = statistic == Statistic::MeanAndDeviation ? "Mean ± standard deviation over seeds"
                                                               : "Median and quartiles over seeds";
  TextTable table = withMeasureColumns({title, {"Problem", "Setting", "Method", "Seeds"}}, summary.task);
  for (const StudyCell& cell : summary.cells) {
    Strings& row = table.rows.emplace_back(
        Strings{cell.problem, cell.setting, nameOf(cell.method).label, std::to_string(cell.seeds.size())});
    for (const ScoreColumn& column : scoreColumns(summary.task))
      row.push_back(statisticText(cell.valuesOf(column), statistic));
  }
  return table;
}

TextTable rankTestTable(const StudySummary& summary) {
  TextTable table =
      withMeasureColumns({"Two-sided p-values of the Wilcoxon rank-sum test, not corrected for their number",
                          {"Problem", "Setting", "Method", "Against"}},
                         summary.task);
  for (auto a = summary.cells.begin(); a != summary.cells.end(); ++a) {
    for (auto b = a + 1; b != summary.cells.end() && b->problem == a->problem && b->setting == a->setting; ++b) {
      Strings& row =
          table.rows.emplace_back(Strings{a->problem, a->setting, nameOf(a->method).label, nameOf(b->method).label});
      for (const ScoreColumn& column : scoreColumns(summary.task)) {
        const double p = rankSumTest(a->valuesOf(column), b->valuesOf(column));
        row.push_back(std::isnan(p) ? "–" : roundedText(p));
      }
    }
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
