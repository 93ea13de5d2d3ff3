#pragma once

#include <optional>
#include <vector>

#include "core/table/column.h"
#include "core/table/table.h"

namespace smop {

/// Reads one column of a table as numbers or as text. It finds the decimal mark, and guesses nothing else.
class CellReader {
 public:
  struct Numbers {
    Column column;
    Strings words = {};  ///< Distinct cells that are no numbers, up to some dozens. They are missing in the column.
    Index rowsWithWords = 0;
    Index firstRowWithWord = 0;
    std::string ambiguity = {};  ///< A message, if the numbers would differ with the decimal mark and that is unknown.
  };

  /// For each column. The table must outlive them.
  static std::vector<CellReader> of(const Table& table, const ReadOptions& options, const Monitor& monitor);

  /// Cells that are among `codes` are missing, as are those that the options name. With `readsBounds`, 90+ is 90.
  Numbers numbers(const Strings& codes = {}, bool readsBounds = false) const;
  /// If `isLiteral`, NA and the like are values, and only an empty cell or ? is missing by itself.
  Column text(bool isLiteral, const Strings& codes = {}) const;

  /// The first whole number with a leading zero, such as 01234; or nothing.
  std::string_view paddedCell() const;
  /// Those of the options that apply to this column.
  const Strings& namedCodes() const { return namedCodes_; }
  /// The file, line, column and cell, for a message.
  std::string placeOf(Index row) const;

 private:
  /// Rows that are numbers by each mark.
  struct Survey {
    Index present = 0;
    Index withPoint = 0;
    Index withComma = 0;
    std::optional<Index> ambiguousRow;  ///< Like 1,234: a number under both marks, but not the same one.

    bool proves(DecimalMark mark) const;
  };

  CellReader(const Table& table, Index column) : table_(&table), column_(column) {}

  void gather(std::vector<std::uint32_t>& codeOfEntry);
  void survey();
  void chooseMark(DecimalMark named, DecimalMark ofOtherColumns);
  Index firstRowOf(std::size_t code) const;
  std::string_view textOf(std::size_t code) const { return table_->grid.text(entries_[code]); }

  const Table* table_;
  Index column_;
  std::vector<Grid::Entry> entries_;  ///< In the order in which they first occur.
  std::vector<std::uint32_t> rowsOfEntry_;
  std::shared_ptr<const Column::Codes> codes_;
  Survey survey_;
  DecimalMark mark_ = DecimalMark::Automatic;
  std::string ambiguity_;
  Strings namedCodes_;
};

}  // namespace smop
