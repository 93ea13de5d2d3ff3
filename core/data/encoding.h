#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/base/text.h"

namespace smop {

/// How one column of a table becomes features: a number, or one indicator for each category.
struct EncodedColumn {
  std::string name;
  std::ptrdiff_t position = 0;  ///< In the training file, from 0.
  Strings categories = {};      ///< Empty for numbers.
  double fill = 0;              ///< Stands in for a missing number.
  Strings missingCodes = {};    ///< Cells that are missing, beyond the usual marks.
  double low = 0;               ///< The range of its numbers in the training file; empty if that is not known.
  double high = 0;

  std::ptrdiff_t width() const { return categories.empty() ? 1 : std::ssize(categories); }
};

/// All that is needed to turn the rows of another file into the same features. Learned on training rows only.
struct Encoding {
  bool libsvm = false;
  std::ptrdiff_t featureCount = 0;

  std::ptrdiff_t firstIndex = 1;  ///< LIBSVM: the index of the first feature.

  std::vector<EncodedColumn> columns;  ///< Tables.
  std::ptrdiff_t fileColumns = 0;
  bool hasHeader = false;

  std::string labelName;
  std::ptrdiff_t labelPosition = 0;
  std::string positive;
  std::string negative;
  bool isRegression = false;  ///< The label is a quantity, and has no classes.

  std::string featureName(std::ptrdiff_t feature) const {
    for (const EncodedColumn& column : columns) {
      if (feature < column.width())
        return column.name + (column.categories.empty() ? "" : " = " + column.categories[feature]);
      feature -= column.width();
    }
    return "feature " + std::to_string(feature + firstIndex);
  }
};

}  // namespace smop
