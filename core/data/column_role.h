#pragma once

#include <cstdint>

#include "core/base/text.h"
#include "core/base/types.h"

namespace smop {

enum class ColumnKind : std::uint8_t { Number, Category, Identifier, Date, FreeText, Constant, Empty };
enum class ColumnUse : std::uint8_t { Feature, Label, LeftOut, Weight };

/// What was decided about a column, and why. The notices, the dialog and smop describe all show this record.
struct ColumnRole {
  std::string name;
  ColumnKind kind = ColumnKind::Number;
  std::string reason = {};  ///< For its kind, or for leaving it out: a clause.
  ColumnUse use = ColumnUse::Feature;
  bool isDroppedOnRequest = false;
  bool formsGroups = false;
  Index distinct = 0;
  Index missing = 0;
  Strings missingCodes = {};  ///< What stands for missing here, beyond the usual marks.
  Strings remarks = {};       ///< What was assumed, or looks wrong: clauses that begin with "it".
  std::string leak = {};      ///< Such a clause, if it gives the label away.
  std::string fault = {};     ///< Why it cannot be read until the user decides. That matters only if it is used.

  bool isUsed() const { return use != ColumnUse::LeftOut || formsGroups; }
  std::string kindText() const;
  /// "feature, groups".
  std::string useText() const;
  /// The reason and the remarks.
  std::string why() const;
  /// What the user did not ask for, in sentences.
  Strings notices() const;
};

}  // namespace smop
