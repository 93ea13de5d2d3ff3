#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "core/data/condition.h"
#include "core/table/data_file.h"

namespace smop {

/// How rows form groups, by unscaled values. Several parts give each combination of their groups.
struct GroupRule {
  enum class Form : std::uint8_t {
    MostFrequent,  ///< COLUMN. Beside other parts it means Each.
    Each,          ///< COLUMN:each
    Meets,         ///< COLUMN=A,B or COLUMN>25
    Bands,         ///< COLUMN:25,45, with the cuts as the condition's operand
  };

  struct Part {
    std::string column;
    Form form = Form::MostFrequent;
    Condition condition = {};
  };

  std::vector<Part> parts;

  /// Names and values may hold the signs, so readings whose columns exist are preferred.
  static GroupRule parse(const std::string& text, const std::function<bool(const std::string&)>& isColumn);
  static GroupRule parse(const std::string& text, const DataFile& file);
  std::string text() const;
};

}  // namespace smop
