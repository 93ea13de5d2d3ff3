#pragma once

#include <memory>

#include "core/data/column_role.h"
#include "core/data/group_rule.h"
#include "core/run/problem_loader.h"

namespace smop {

/// What the import dialog shows for one choice of settings. It goes as far as the settings allow.
struct ImportPreview {
  std::shared_ptr<const DataFile> file;
  ImportOptions options;

  Strings columnNames;  ///< Of a wide file, the first ones.
  std::vector<ColumnRole> roles;
  std::vector<Strings> rows;
  std::string labelName;  ///< Empty until the label has been read.
  Strings labelValues;
  bool labelIsQuantity = false;
  std::string likelierPositive;  ///< Where the default positive class is a no.
  GroupRule groupRule;
  std::vector<Strings> groupValues;  ///< For each part of the rule.
  std::optional<ProblemInfo> problem;
  std::string fault;
};

/// Takes the file from the last preview, unless the way to read it has changed.
ImportPreview previewImport(const RunSpec& spec, const ImportPreview& last, const Monitor& monitor);

}  // namespace smop
