#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/table/column.h"
#include "core/table/data_file.h"

namespace smop {

/// Which values of the label are the two classes. Case and a final full stop are ignored.
struct LabelRule {
  enum class Others : std::uint8_t { Refuse, Negative, Drop };

  std::string positive;
  std::string negative;
  Others others = Others::Refuse;

  /// Either name may be empty. The positive class is then the larger number, or the rarer text.
  static LabelRule learn(const Column& labels, const std::string& positive, const std::string& negative,
                         const std::string& file);

  /// +1, -1, or 0 for a row that is missing its label or belongs to neither class.
  std::vector<std::int8_t> apply(const Column& labels, const DataFile& file) const;
};

}  // namespace smop
