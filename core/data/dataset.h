#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <array>
#include "core/base/text.h"
#include "core/base/types.h"
#include "core/data/encoding.h"
#include "core/table/sparse_rows.h"

namespace smop {

/// Maps a feature's value v to v * factor + offset.
struct Scaling {
  Vector factor;
  Vector offset;
};

/// Labelled rows in groups. Features are in the file's units.
struct Examples {
  std::shared_ptr<const SparseRows> features;   ///< May hold more rows than the groups name.
  std::vector<std::int8_t> labels;              ///< +1 or -1 for each row of the features; +1 with targets.
  std::vector<std::vector<Index>> groups;       ///< Row numbers.
  std::vector<double> targets = {};             ///< For each row, if the label is a quantity.
  std::vector<double> weights = {};             ///< How many rows each stands for; empty if each is one.
  std::array<double, 2> classWeights = {1, 1};  ///< Of the negative and the positive class. They count in a loss alone.
  bool isBalanced = false;                      ///< Those were chosen to give both classes the same weight.

  double weightOf(Index row) const { return weights.empty() ? 1 : weights[row]; }
  double weightOf(const std::vector<Index>& rows) const {
    double total = 0;
    for (const Index row : rows) total += weightOf(row);
    return total;
  }
  double classWeightOf(int label) const { return classWeights[label > 0 ? 1 : 0]; }
  double weightInLoss(Index row) const { return weightOf(row) * classWeightOf(labels[row]); }

  std::vector<Index> allRows() const {
    std::vector<Index> rows;
    for (const auto& group : groups) rows.insert(rows.end(), group.begin(), group.end());
    return rows;
  }

  Index count() const {
    Index total = 0;
    for (const auto& group : groups) total += std::ssize(group);
    return total;
  }

  std::vector<Index> rowsWithLabel(Index group, int label) const {
    std::vector<Index> rows = groups[group];
    std::erase_if(rows, [&](Index row) { return labels[row] != label; });
    return rows;
  }
};

struct FileStamp {
  std::string path;
  std::string checksum;
  bool operator==(const FileStamp&) const = default;
};

struct Dataset {
  Examples training;
  Examples heldOut;  ///< No groups when nothing is held out.
  Encoding encoding;
  Scaling scaling;
  Strings groupNames;
  std::vector<FileStamp> files;
  Strings notices;  ///< What was dropped, filled, left out or looks wrong, in sentences.
};

}  // namespace smop
