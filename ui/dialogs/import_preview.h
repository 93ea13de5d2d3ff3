#pragma once

#include <memory>

#include "core/data/group_rule.h"
#include "core/run/problem_loader.h"

namespace smop {

/// What the import dialog shows for one choice of settings. It goes as far as the settings allow.
struct ImportPreview {
  std::shared_ptr<const DataFile> file;
  std::shared_ptr<const std::vector<Column>> columns;
  ImportOptions options;  ///< What `file` and `columns` were read with.

  Strings columnNames;  ///< Of a wide file, the first ones.
  Strings columnKinds;
  std::vector<Strings> rows;
  Strings labelValues;
  bool labelIsQuantity = false;
  Strings groupValues;
  std::optional<ProblemInfo> problem;
  std::string fault;
};

/// Takes the file and its columns from the last preview, unless their settings have changed.
ImportPreview previewImport(const RunSpec& spec, const ImportPreview& last, const Monitor& monitor);

/// A rule's column is one of these if any reading makes it so.
GroupRule splitGroupRule(const std::string& rule, const Strings& columnNames);

}  // namespace smop
