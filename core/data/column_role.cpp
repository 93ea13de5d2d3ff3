#include "core/data/column_role.h"

#include <array>

namespace smop {

std::string ColumnRole::kindText() const {
  constexpr std::array kNames{"number",    "category",          "identifier", "date or time",
                              "free text", "one repeated word", "empty"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string ColumnRole::useText() const {
  if (formsGroups && use == ColumnUse::LeftOut) return "groups only";
  constexpr std::array kNames{"feature", "label", "left out", "weight"};
  return kNames[static_cast<std::size_t>(use)] + std::string(formsGroups ? ", groups" : "");
}

std::string ColumnRole::why() const {
  Strings clauses{reason};
  if (isUsed()) clauses.insert(clauses.end(), remarks.begin(), remarks.end());
  if (isUsed() && !fault.empty()) clauses.push_back("it cannot be read yet: " + fault);
  if (!leak.empty()) clauses.push_back("it gives the label away, as " + leak);
  return join(clauses, "; ");
}

Strings ColumnRole::notices() const {
  Strings sentences;
  if (use == ColumnUse::LeftOut && !isDroppedOnRequest) {
    sentences.push_back("Left out column " + inQuotes(name) + " (" + kindText() + "): " + reason + ".");
  }
  for (const std::string& remark : isUsed() ? remarks : Strings())
    sentences.push_back("Column " + inQuotes(name) + ": " + remark + ".");
  if (!leak.empty()) {
    sentences.push_back("Warning: column " + inQuotes(name) + " gives the label away: " + leak +
                        ". Leave it out (--drop) unless it is known before the label is.");
  }
  return sentences;
}

}  // namespace smop
