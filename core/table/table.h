#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/types.h"
#include "core/table/grid.h"
#include "core/table/read_options.h"

namespace smop {

/// What a file itself says of a column.
struct Declaration {
  bool isCategory = false;
  bool isDate = false;
  bool isTarget = false;
  bool isIgnored = false;
  bool isWeight = false;
  std::string fault = {};  ///< A message, if its cells break what is declared. That matters only if it is used.
};

/// The rectangle of a grid that holds data, with a distinct name for each column.
struct Table {
  Grid grid = Grid();
  bool isSheet = false;
  bool hasHeader = false;
  Strings names = {};
  std::vector<Index> rows = {};  ///< Of the grid.
  Index firstColumn = 0;
  bool hasSemicolons = false;                  ///< As where the decimal mark is a comma.
  bool hasPointsOnly = false;                  ///< The format knows no other decimal mark.
  std::vector<Declaration> declarations = {};  ///< For each column, or none.

  Index rowCount() const { return std::ssize(rows); }
  Index columnCount() const { return std::ssize(names); }
  std::string_view cell(Index row, Index column) const { return grid.cell(rows[row], firstColumn + column); }
  Grid::Entry entry(Index row, Index column) const { return grid.entry(rows[row], firstColumn + column); }
  Declaration declaration(Index column) const {
    return column < std::ssize(declarations) ? declarations[column] : Declaration();
  }
  Index line(Index row) const { return grid.line(rows[row]); }

  /// By name in any case, or by number from 1.
  Index findColumn(const std::string& name) const;
};

/// Empty names become "column 3", and repeated ones "a (1)" and "a (2)".
void makeNamesDistinct(Strings& names);

/// Finds the header and the data among titles, units and empty margins, and says in `notices` what it skipped.
/// `expectedNames` are columns that a header is known to have, if there is one.
Table layOutTable(Grid grid, bool isSheet, const ReadOptions& options, const Strings& expectedNames, Strings& notices);

}  // namespace smop
