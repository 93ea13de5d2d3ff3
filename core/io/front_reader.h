#pragma once

#include <string>

#include "core/run/run_result.h"
#include "core/table/data_file.h"

namespace smop {

/// Which columns of a front's file count. Each entry is a column, or several with commas.
struct FrontColumns {
  Strings objectives = {};  ///< Empty to find them.
  Strings maximised = {};
  HeaderRow header = HeaderRow::Automatic;
};

/// Another tool's file of objective values, or one of ours.
struct FrontFile {
  DataFile file;
  std::vector<Index> runStarts = {0};  ///< The rows that follow a blank line, a comment or a repeated header.

  static FrontFile read(const std::string& path, HeaderRow header, const Monitor& monitor);

  /// f1, f2, ... or Optuna's values_0, ... where the header has them. Otherwise every column of numbers but row
  /// numbers, variables and constraints.
  std::vector<Index> likelyObjectives(const Monitor& monitor) const;
  /// A run with one method for each front in the file. The first has the notices, which name the columns used.
  std::vector<RunResult> fronts(const FrontColumns& columns, const Monitor& monitor) const;
};

std::vector<RunResult> readFronts(const std::string& path, const FrontColumns& columns, const Monitor& monitor);

}  // namespace smop
