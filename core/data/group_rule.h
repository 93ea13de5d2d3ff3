#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/base/types.h"
#include "core/table/column.h"

namespace smop {

/// COLUMN, COLUMN=VALUE, COLUMN<=NUMBER or COLUMN:each, on unscaled values.
struct GroupRule {
  enum class Form : std::uint8_t { MostFrequent, Equals, AtMost, Each };

  std::string column;
  Form form = Form::MostFrequent;
  std::string operand = {};

  /// A column's own name may hold the signs, so the reading whose column exists is preferred.
  static GroupRule parse(const std::string& text, const std::function<bool(const std::string&)>& isColumn);
  std::string text() const;
};

/// A rule with its values fixed by the training file.
class Grouping {
 public:
  /// Rows that are not in use have the value NaN.
  Grouping(const GroupRule& rule, const Column& column, const std::string& file);

  const Strings& names() const { return names_; }
  /// Each row's group, or -1 where its value is missing or has no group.
  std::vector<Index> apply(const Column& column) const;

 private:
  GroupRule::Form form_;
  double threshold_ = 0;
  Strings values_;
  Strings names_;
};

}  // namespace smop
