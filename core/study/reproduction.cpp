#include "core/study/reproduction.h"

#include <QFile>
#include <cmath>

#include "core/data/catalogue.h"
#include "core/io/json.h"
#include "core/run/assessment.h"
#include "core/run/pick_rule.h"
#include "core/study/study_tables.h"

namespace smop {
namespace {

JsonField publishedFigures() {
  QFile file(":/smop/published.json");
  file.open(QIODevice::ReadOnly);
  return JsonField::open(file.readAll().toStdString(), "published.json", "smop-published", 1);
}

/// The paper's set-up for each problem is data, beside its figures.
StudyPlan planReproduction(const JsonField& published, Index seeds, Strings& notices) {
  StudyPlan plan;
  for (const JsonField& problem : published["problems"].items()) {
    const std::string name = problem["name"].text();
    const bool isData = problem["table1"].exists();
    if (isData && !findLocalCopy(catalogueEntry(name))) {
      notices.push_back(name + " is not at hand and was left out; smop fetch " + name + " downloads it.");
      continue;
    }
    const Index repeats = problem["large"].exists() ? 1 : seeds;
    for (const std::string preset : {"paper", "refined"}) {
      StudyDesign design{
          Task::Front, {{"preset", {preset}}}, {{{isData ? "dataset" : "problem", {name}}}}, {}, repeats};
      for (const char* option : {"starts", "neighbours", "scale"}) {
        if (problem[option].exists()) design.common[option] = {problem[option].text()};
      }
      if (problem["fronts"].exists() || preset == "refined")
        std::ranges::move(planStudy(design), std::back_inserter(plan));
      design.task = Task::Solve;
      if (isData) std::ranges::move(planStudy(design), std::back_inserter(plan));
    }
  }
  return plan;
}

Strings meansRow(const StudyCell& cell) {
  Strings row{cell.problem, cell.method->label, cell.setting + " preset"};
  for (const std::string key : {"purity", "gamma", "delta", "points", "seconds", "rounds", "distinct"}) {
    const ScoreColumn& column = *std::ranges::find(scoreColumns(Task::Front), key, &ScoreColumn::key);
    const double mean = moments(cell.valuesOf(column)).mean;
    row.push_back(std::isnan(mean) ? "–"
                                   : roundedText(column.isCount ? std::round(mean) : mean, column.isCount ? 7 : 3));
  }
  return row;
}

TextTable frontTable(const std::string& title, const JsonField& published, const StudySummary& summary, bool ofData) {
  TextTable table{title,
                  {"Problem", "Method", "Source", "Purity", "Γ", "Δ", "Points", "Time (s)", "Rounds", "Distinct"}};
  for (const JsonField& problem : published["problems"].items()) {
    if (problem["table1"].exists() != ofData) continue;
    const std::string name = problem["name"].text();
    for (const Method method : {Method::named("smop-s"), Method::named("dmop")}) {
      if (problem["fronts"].exists()) {
        table.rows.push_back(
            split(join({name, method->label, "published", problem["fronts"][method->key].text(), "–"}, " "), ' '));
      }
      for (const StudyCell& cell : summary.cells) {
        if (cell.problem != name || cell.method != method) continue;
        table.rows.push_back(meansRow(cell));
      }
    }
  }
  return table;
}

/// The paper calls its three points representative and gives no rule. Ours are the two ends and the knee.
Strings accuracyRow(const StudyJob& job, const RunResult& run) {
  const auto pairText = [](const Outcome& outcome) {
    return percentText(outcome.groups[0].accuracy().middle) + " / " + percentText(outcome.groups[1].accuracy().middle);
  };
  const MethodResult& front = run.methods.front();
  const Outcome& pooled = methodOf(run, {PointRef::kPooled}).training.front();
  const Sizes& rows = run.problem.termCounts;
  return {job.problem,
          job.setting + " preset",
          std::to_string(rows[0]) + " / " + std::to_string(rows[1]),
          percentText(pooled.accuracy()),
          pairText(pooled),
          pairText(front.training.front()),
          pairText(front.training[PickRule("knee").apply(front).value_or(0)]),
          pairText(front.training.back())};
}

TextTable accuracyTable(const JsonField& published, const StudyPlan& plan, const StudyFolder::Results& results,
                        const Monitor& monitor) {
  TextTable table{
      "Table 1: training accuracy of group 1 / group 2. Our P1 to P3 are SMOP-S's best point for group 1, its knee, "
      "and its best for group 2.",
      {"Data set", "Source", "Rows", "Pooled, overall", "Pooled", "P1", "P2", "P3"}};
  DatasetCache cache;
  for (const JsonField& problem : published["problems"].items()) {
    if (!problem["table1"].exists()) continue;
    const std::string name = problem["name"].text();
    table.rows.push_back(split(name + ",published," + problem["table1"].text(), ','));
    for (std::size_t j = 0; j < plan.size(); ++j) {
      const std::optional<RunResult>& result = results.runs[j];
      if (plan[j].problem != name || plan[j].spec.task != Task::Front || !result ||
          result->methods.front().front.points.size() == 0)
        continue;
      RunResult run = *result;
      assess(run, cache, monitor);
      table.rows.push_back(accuracyRow(plan[j], run));
    }
  }
  return table;
}

}  // namespace

StudyReport reproducePaper(const std::string& folder, Index seeds, const Monitor& monitor) {
  const JsonField published = publishedFigures();
  StudyReport report{folder};
  const StudyFolder study(folder, planReproduction(published, seeds, report.notices));
  study.runAll(monitor);
  StudyFolder::Results results = study.collect(monitor);
  report.problems = results.problems;
  monitor.report("Summarising", -1);
  for (const Task task : {Task::Front, Task::Solve}) {
    StudySummary summary = summarise(task, study.plan(), results.runs, monitor.execution);
    if (summary.cells.empty() && task == Task::Solve) continue;
    writeStudyTables(summary, folder + "/" + nameOf(task));
    report.summaries.push_back(std::move(summary));
  }
  const StudySummary& fronts = report.summaries.front();
  report.tables = {
      {"Table 1", accuracyTable(published, study.plan(), results, monitor)},
      {"Table 2", frontTable("Table 2: fronts of the data sets, mean over seeds", published, fronts, true)},
      {"Table 4", frontTable("Table 4: fronts of the noisy test problems, mean over seeds", published, fronts, false)}};
  for (const auto& [name, table] : report.tables)
    table.saveInAllFormats(folder + "/" + replaceAll(lowerCase(name), " ", ""));
  for (std::size_t j = 0; j < study.plan().size(); ++j) {
    const StudyJob& job = study.plan()[j];
    if (auto& run = results.runs[j]; run && job.spec.seed == study.plan().front().spec.seed) {
      report.examples.push_back({job.problem + "-" + job.setting, std::make_shared<RunResult>(std::move(*run))});
    }
  }
  return report;
}

}  // namespace smop
