#pragma once

#include <map>

#include "core/formula/graph.h"
#include "core/formula/number_table.h"
#include "core/formula/syntax.h"

namespace smop::formula {

/// A table whose rows are terms. Its source is its place among the problem's tables, from 1.
struct StatedTable {
  std::string name;
  std::shared_ptr<const NumberTable> file;
  std::vector<Index> used = {};  ///< The file's columns, by the numbers that they have in the graph.
};

/// The tables and the matrices of a problem. Throws Fault.
class NamedData {
 public:
  NamedData(const Sources& sources, FileAccess access) : sources_(sources), access_(std::move(access)) {}

  void addTable(std::string_view name, const Expression& path);
  /// All the numbers in a file.
  Matrix readMatrix(const Expression& path);
  void addMatrix(std::string_view name, Matrix matrix) { matrices_[name] = std::move(matrix); }

  bool has(std::string_view name) const { return matrices_.contains(name) || isTable(name); }
  bool isTable(std::string_view name) const;
  bool hasMatrices() const { return !matrices_.empty(); }
  /// Null if there is none.
  const Matrix* findMatrix(std::string_view name) const;

  Index columnCount(std::string_view table) const;
  /// The place of a column among those of numbers, from 1.
  Index placeOf(std::string_view table, std::string_view column, const Span& span) const;
  Node column(std::string_view table, Index place, const Span& span, Graph& graph);
  /// "the draws", or "the table day".
  std::string describe(TermSource source) const;

  const std::vector<StatedTable>& tables() const { return tables_; }
  /// Of the tables and the constants, each once.
  const std::vector<std::shared_ptr<const NumberTable>>& files() const { return files_; }

 private:
  [[noreturn]] void fail(const Span& span, std::string cause) const;
  std::shared_ptr<const NumberTable> read(const Expression& path);
  Index numberOf(std::string_view table) const;

  const Sources& sources_;
  FileAccess access_;
  std::vector<StatedTable> tables_;
  std::map<std::string_view, Matrix> matrices_;
  Strings paths_;  ///< Of the files, as written.
  std::vector<std::shared_ptr<const NumberTable>> files_;
};

}  // namespace smop::formula
