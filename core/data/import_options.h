#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "core/base/execution.h"
#include "core/base/text.h"

// core/run/option_table.cpp gives each field's meaning. Empty text means automatic.
namespace smop {

enum class FileFormat : std::uint8_t { Automatic, Libsvm, Table };
enum class Separator : std::uint8_t { Automatic, Comma, Semicolon, Tab, Spaces, Bar };
enum class DecimalMark : std::uint8_t { Automatic, Point, Comma };
enum class HeaderRow : std::uint8_t { Automatic, Yes, No };
enum class Scale : std::uint8_t { Automatic, MinMax, Standard, MaxAbs, None };
enum class MissingValues : std::uint8_t { Fill, Drop, Refuse };

enum class Loss : std::uint8_t { Logistic, Squared };

/// How a file's bytes become rows and columns.
struct ReadOptions {
  FileFormat format = FileFormat::Automatic;
  Separator separator = Separator::Automatic;
  DecimalMark decimal = DecimalMark::Automatic;
  HeaderRow header = HeaderRow::Automatic;
  std::ptrdiff_t skipLines = 0;
  std::string encoding = {};
  std::string sheet = {};
  bool operator==(const ReadOptions&) const = default;
};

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
  bool operator==(const ImportOptions&) const = default;
};

/// A long job's threads and stop, and where it says how far it is. A share below 0 means unknown.
struct Monitor {
  Execution execution = Execution();
  std::function<void(const std::string& stage, double share)> onProgress = {};

  void report(const std::string& stage, double share) const {
    execution.throwIfStopped();
    if (onProgress) onProgress(stage, share);
  }
};

}  // namespace smop
