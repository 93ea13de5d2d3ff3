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
class Grid {
 public:
  explicit Grid(std::string file = {}) : file_(std::move(file)) {}

  void addCell(std::string_view cell, std::ptrdiff_t line) {
    text_ += trimmed(cell);
    if (std::ssize(cellEnds_) - rowStarts_.back() > limits::kColumns) {
      refuse(file_, line, "the row has more than the limit of " + countText(limits::kColumns) + " columns.");
    }
    if (std::ssize(cellEnds_) > limits::kCells || std::ssize(text_) > limits::kFileBytes) {
      refuse(file_, line, "the table is larger than the limit of " + countText(limits::kCells) + " cells.");
    }
    cellEnds_.push_back(static_cast<std::uint32_t>(text_.size()));
  }

  void endRow(std::ptrdiff_t line) {
    if (cellEnds_.back() == cellEnds_[rowStarts_.back()]) {
      cellEnds_.resize(rowStarts_.back() + 1);
      return;
    }
    rowStarts_.push_back(std::ssize(cellEnds_) - 1);
    lines_.push_back(line);
  }

  const std::string& file() const { return file_; }
  std::ptrdiff_t rowCount() const { return std::ssize(lines_); }
  std::ptrdiff_t width(std::ptrdiff_t row) const { return rowStarts_[row + 1] - rowStarts_[row]; }
  std::ptrdiff_t line(std::ptrdiff_t row) const { return lines_[row]; }

  /// Empty beyond the row's end.
  std::string_view cell(std::ptrdiff_t row, std::ptrdiff_t column) const {
    if (column >= width(row)) return {};
    const auto at = rowStarts_[row] + column;
    return std::string_view(text_).substr(cellEnds_[at], cellEnds_[at + 1] - cellEnds_[at]);
  }

 private:
  std::string file_;
  std::string text_;
  std::vector<std::uint32_t> cellEnds_ = {0};
  std::vector<std::ptrdiff_t> rowStarts_ = {0};
  std::vector<std::ptrdiff_t> lines_;
};

}  // namespace smop
