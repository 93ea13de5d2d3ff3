#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/table/column.h"

namespace smop {

/// A test of a column's values, for groups and classes alike.
struct Condition {
  enum class Relation : std::uint8_t { Equals, Differs, Less, AtMost, Greater, AtLeast };

  Relation relation = Relation::Equals;
  /// A number to compare with; or values and ranges such as 1..4, with commas between them. If the column has the
  /// whole text as a value, that is meant.
  std::string operand = {};
  bool isOneValue = false;  ///< Whatever signs the operand holds.

  /// Of a text that begins with a sign such as <= or ≠.
  static std::optional<Condition> parse(std::string_view text);

  bool compares() const { return relation > Relation::Differs; }
  /// As typed in a rule, and as shown: "<=25" and "≤ 25".
  std::string text() const;
  std::string shownText() const;
  Condition opposite() const;

  /// For each of the column's entries. A missing one never meets it.
  std::vector<bool> entriesMeeting(const Column& column) const;
  /// Why it cannot be asked of the column, as a clause; empty if it can.
  std::string faultOn(const Column& column) const;
};

}  // namespace smop
