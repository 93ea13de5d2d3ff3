#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/io/text_table.h"
#include "core/run/scores.h"

// The CSV files of a run. docs/formats.md lists their columns, which later releases may only add to.
namespace smop {

/// A file that can be written while the result that it came from lives.
struct ResultFile {
  std::string name;
  std::function<void(const std::string& path, const Execution&)> write;
};

/// Traces, or fronts with their rounds and measures; and metrics.
std::vector<ResultFile> resultFiles(const RunResult& result);
inline const char* metricsFileName(Task task) { return task == Task::Solve ? "summary.csv" : "metrics.csv"; }
void writeResultFiles(const RunResult& result, const std::string& folder, const Execution& execution);

/// With every digit, and an empty cell where a metric is undefined; the last column says why.
TextTable metricsTable(Task task, const std::vector<Score>& scores);
TextTable readableMetricsTable(Task task, const std::vector<Score>& scores);

}  // namespace smop
