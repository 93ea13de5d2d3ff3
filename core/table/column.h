#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/base/types.h"

namespace smop {

/// One column's values. Rows point to entries, so that whatever depends on the value alone is worked out once for each.
struct Column {
  using Codes = std::vector<std::uint32_t>;

  std::string name;
  std::vector<double> entries = {};  ///< Numbers, or positions in `levels`. NaN is missing. They may repeat.
  std::shared_ptr<const Codes> codes = std::make_shared<Codes>();  ///< Each row's entry.
  Strings levels = {};                                             ///< Sorted; empty for numbers.

  static Column ofNumbers(std::string name, std::vector<double> values);

  Index size() const { return std::ssize(*codes); }
  double operator[](Index row) const { return entries[(*codes)[row]]; }
  std::vector<double> values() const;
  bool hasGaps() const;
  bool isText() const { return !levels.empty(); }
  std::string textOf(double value) const {
    return isText() ? levels[static_cast<std::size_t>(value)] : exactText(value);
  }
};

using ColumnRefs = std::vector<std::reference_wrapper<const Column>>;

/// A column of text, given that of each entry; an empty one is missing. Numbers are respelled, so that 1 and 1.0 are
/// one category.
Column textColumn(std::string name, Strings texts, std::shared_ptr<const Column::Codes> codes);

/// Levels that get the same new name become one, and those that get none become missing.
Column renamed(Column column, const std::function<std::string(const std::string&)>& newName);

/// For comparing in any case, in any alphabet.
std::string foldedCase(const std::string& text);

/// The same for spellings that differ only in case, in the width of their letters or in a final full stop.
std::string spellingKey(const std::string& text);

/// The position of the text among the names, or else of another spelling of it; or -1.
Index findInAnySpelling(const Strings& names, const std::string& text);

/// The value that `text` stands for in this column, which need not occur in it. NaN if there is none.
double valueOf(const Column& column, const std::string& text);

struct ValueCount {
  double value = 0;
  Index rows = 0;
};

/// Each value that occurs, in order; missing ones are not counted.
using Tally = std::vector<ValueCount>;

Tally tally(const Column& column);
Tally tally(const Column& column, const std::vector<Index>& rows);
Tally mostFrequentFirst(Tally counts);
/// By the weights of the given rows; or by their number, if there are no weights.
Tally heaviestFirst(const Column& column, const std::vector<Index>& rows, const std::vector<double>& weights);
Index totalOf(const Tally& counts);
/// The value that this many rows come before.
double valueAtRank(const Tally& counts, Index rank);

/// The first few values, for a message.
std::string listValues(const Column& column);

}  // namespace smop
