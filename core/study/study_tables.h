#pragma once

#include <cstdint>
#include <string>

#include "core/io/text_table.h"
#include "core/study/study_summary.h"

namespace smop {

enum class Statistic : std::uint8_t { MeanAndDeviation, MedianAndQuartiles };

/// A row for each problem, setting and method.
TextTable summaryTable(const StudySummary& summary, Statistic statistic);

/// The rank-sum test's p-value for each pair of methods and each measure.
TextTable rankTestTable(const StudySummary& summary);

/// Both summaries and the tests as CSV, Markdown and LaTeX, and the numbers behind them and the plots as CSV.
void writeStudyTables(const StudySummary& summary, const std::string& folder);

}  // namespace smop
