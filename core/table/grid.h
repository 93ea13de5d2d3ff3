#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.h"
#include "core/table/file_error.h"
#include "core/table/limits.h"

namespace smop {

/// The trimmed cells of a sheet or a delimited file, before any meaning is given to them. Blank rows are left out.
///
/// A cell holds the number of an entry, which is a text of one column. Equal cells mostly share their entry, so a
/// large table is small, and each text is parsed once. Entry 0 is the empty text, in any column.
class Grid {
 public:
  using Entry = std::uint32_t;

  explicit Grid(std::string file = {}) : file_(std::move(file)) {}

  void addCell(std::string_view cell, std::ptrdiff_t line);
  void endRow(std::ptrdiff_t line);
  /// Adds the rows of a grid whose line numbers leave out `linesBefore`.
  void append(const Grid& rows, std::ptrdiff_t linesBefore);
  /// Makes room for this many times what it holds.
  void expectGrowthBy(double factor);

  const std::string& file() const { return file_; }
  std::ptrdiff_t rowCount() const { return std::ssize(lines_); }
  std::ptrdiff_t width(std::ptrdiff_t row) const { return rowStarts_[row + 1] - rowStarts_[row]; }
  std::ptrdiff_t line(std::ptrdiff_t row) const { return lines_[row]; }

  std::size_t entryCount() const { return textEnds_.size() - 1; }
  /// Empty beyond the row's end.
  Entry entry(std::ptrdiff_t row, std::ptrdiff_t column) const {
    return column < width(row) ? cells_[rowStarts_[row] + column] : 0;
  }
  std::string_view text(Entry entry) const {
    return {texts_.data() + textEnds_[entry], textEnds_[entry + 1] - textEnds_[entry]};
  }
  std::string_view cell(std::ptrdiff_t row, std::ptrdiff_t column) const { return text(entry(row, column)); }

 private:
  struct Recent {
    Entry entry = 0;
    std::uint32_t tag = 0;  ///< Its column, and some bits of its hash.
  };

  Entry newEntry(std::string_view text, std::uint32_t column);
  Entry sharedEntry(std::string_view text, std::uint32_t column);

  void checkSize(std::size_t cells, std::size_t bytes, std::ptrdiff_t line) const;

  std::string file_;
  std::string texts_;
  std::vector<std::uint32_t> textEnds_ = {0, 0};
  std::vector<std::uint32_t> columnOfEntry_ = {0};
  std::vector<Entry> cells_;
  std::vector<std::uint32_t> rowStarts_ = {0};
  std::vector<std::uint32_t> lines_;
  std::vector<Recent> recent_;  ///< By hash. It forgets, so that it stays in the cache however many texts there are.
};

}  // namespace smop
