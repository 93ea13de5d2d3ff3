#pragma once

#include <cstdint>
#include <vector>

#include "core/data/group_rule.h"

namespace smop {

/// A group rule with its values fixed by the training file.
class Grouping {
 public:
  /// `columns` has one for each part of the rule, and `rows` are those in use. Values are ordered by weight.
  Grouping(const GroupRule& rule, const std::vector<Column>& columns, const std::vector<Index>& rows,
           const std::string& file, const std::vector<double>& weights = {});

  const Strings& names() const { return names_; }
  const Strings& notices() const { return notices_; }
  /// Each row's group, or -1 where a value is missing or has no group.
  std::vector<int> apply(const std::vector<Column>& columns) const;

  /// One side of one part. A row belongs to the first whose condition it meets.
  struct Side {
    std::string name;
    Condition condition;
  };

 private:
  /// Each row's combination of sides, or -1.
  std::vector<int> combinationsOf(const std::vector<Column>& columns) const;
  std::string nameOf(int combination) const;

  std::vector<std::vector<Side>> parts_;
  std::vector<int> groupOfCombination_;
  Strings names_;
  Strings notices_;
};

}  // namespace smop
