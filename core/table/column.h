#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/text.h"

namespace smop {

enum class ColumnKind : std::uint8_t { Number, Category, Identifier, Date, FreeText, Constant, Empty };

/// One column's values, and what they appear to be.
struct Column {
  std::string name;
  ColumnKind kind = ColumnKind::Number;
  std::vector<double> values = {};  ///< Numbers, or positions in `levels`. NaN is missing.
  Strings levels = {};              ///< Sorted; empty for numbers.
  std::string fault = {};           ///< Why it cannot be used as it stands. That matters only if it is used.
  std::string notice = {};

  bool isText() const { return !levels.empty(); }
  bool isFeature() const { return kind == ColumnKind::Number || kind == ColumnKind::Category; }
  std::string textOf(double value) const {
    return isText() ? levels[static_cast<std::size_t>(value)] : exactText(value);
  }
};

const char* nameOf(ColumnKind kind);

/// A column of text. Numbers among the cells are respelled, so that 1 and 1.0 are one category.
/// If `isLiteral`, only an empty cell or ? is missing.
Column textColumn(std::string name, const std::vector<std::string_view>& cells, bool isLiteral = false);

/// The value that `text` stands for in this column, which need not occur in it. NaN if there is none.
double valueOf(const Column& column, const std::string& text);

/// Each value that occurs, in order, with its count.
std::vector<std::pair<double, std::ptrdiff_t>> tally(std::vector<double> values);

/// The first few values, for a message.
std::string listValues(const Column& column);

}  // namespace smop
