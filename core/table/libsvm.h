#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/base/types.h"
#include "core/table/column.h"
#include "core/table/read_options.h"
#include "core/table/sparse_rows.h"

namespace smop {

struct LibsvmData {
  std::shared_ptr<const SparseRows> features;  ///< Column 0 is the feature with index `firstIndex`.
  Index firstIndex = 1;
  Column labels;
  std::vector<Index> lines;
};

bool looksLikeLibsvm(std::string_view text);

/// Parses decoded text on all of the monitor's threads.
LibsvmData parseLibsvm(std::string_view text, const std::string& file, const Monitor& monitor);

}  // namespace smop
