#pragma once

#include <cstdint>
#include <string>

#include "core/table/read_options.h"

// core/run/option_table.cpp gives each field's meaning. Empty text means automatic.
namespace smop {

enum class Scale : std::uint8_t { Automatic, MinMax, Standard, MaxAbs, None };
enum class MissingValues : std::uint8_t { Fill, Drop, Refuse };
enum class Loss : std::uint8_t { Logistic, Squared };

/// How rows and columns become a learning problem.
struct ImportOptions {
  std::string path = {};
  ReadOptions read = {};
  std::string label = {};
  std::string positive = {};
  std::string negative = {};
  std::string group = {};
  Strings drop = {};
  Strings numeric = {};
  Strings categorical = {};
  Scale scale = Scale::Automatic;
  MissingValues missing = MissingValues::Fill;
  double holdOut = 0;
  std::string testPath = {};
  Loss loss = Loss::Logistic;
  std::string where = {};
  Strings keep = {};
  std::string weights = {};
  bool balancesClasses = false;
  bool operator==(const ImportOptions&) const = default;
};

}  // namespace smop
