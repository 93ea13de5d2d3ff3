#pragma once

#include <cstdint>
#include <string>

#include "core/base/monitor.h"
#include "core/base/text.h"

// core/run/option_table.cpp gives each field's meaning. Empty text means automatic.
namespace smop {

enum class FileFormat : std::uint8_t { Automatic, Libsvm, Table };
enum class Separator : std::uint8_t { Automatic, Comma, Semicolon, Tab, Spaces, Bar };
enum class DecimalMark : std::uint8_t { Automatic, Point, Comma };
enum class HeaderRow : std::uint8_t { Automatic, Yes, No };

/// How a file's bytes become rows and columns.
struct ReadOptions {
  FileFormat format = FileFormat::Automatic;
  Separator separator = Separator::Automatic;
  DecimalMark decimal = DecimalMark::Automatic;
  HeaderRow header = HeaderRow::Automatic;
  std::ptrdiff_t skipLines = 0;
  std::string encoding = {};
  std::string sheet = {};
  Strings missingCodes = {};
  bool operator==(const ReadOptions&) const = default;
};

}  // namespace smop
