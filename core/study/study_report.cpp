#include "core/study/study_report.h"

#include "core/study/study_tables.h"

namespace smop {

StudyReport reportStudy(const StudyFolder& study, const Monitor& monitor) {
  StudyFolder::Results results = study.collect(monitor);
  monitor.report("Summarising", -1);
  const StudySummary summary = summarise(study.plan().front().spec.task, study.plan(), results.runs, monitor.execution);
  writeStudyTables(summary, study.path());
  return {.folder = study.path(),
          .tables = {{"Means", summaryTable(summary, Statistic::MeanAndDeviation)},
                     {"Medians", summaryTable(summary, Statistic::MedianAndQuartiles)},
                     {"Rank tests", rankTestTable(summary)}},
          .summaries = {summary},
          .problems = std::move(results.problems)};
}

}  // namespace smop
