#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/table/data_file.h"

namespace smop {

/// Which values of the label are the two classes. Case and a final full stop are ignored.
struct LabelRule {
  enum class Others : std::uint8_t { Refuse, Negative, Positive, Drop };

  /// Each is a value, or a condition such as 1,2 or >=3; or "not" and the other, for all the rest.
  std::string positive;
  std::string negative;
  Others others = Others::Refuse;

  /// Either may be empty. Of two values the positive one is then the larger number, or the rarer text.
  static LabelRule learn(const Column& labels, const std::string& positive, const std::string& negative,
                         const std::string& file, const std::vector<double>& weights = {});
  /// From a model's two classes. It drops rows of neither.
  static LabelRule ofClasses(const std::string& positive, const std::string& negative);

  /// +1 or -1, and missing for a row without a label or of neither class.
  Column signsOf(const Column& labels, const DataFile& file) const;

  /// Whether the positive class says no where the other says yes.
  bool seemsReversed() const;
};

}  // namespace smop
