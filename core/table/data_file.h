#pragma once

#include <optional>
#include <string>

#include "core/table/libsvm.h"
#include "core/table/table.h"

namespace smop {

/// A parsed file: LIBSVM rows, or else a table.
struct DataFile {
  std::string path;
  std::string checksum = {};  ///< Of the expanded content.
  std::string format = {};    ///< In words.
  std::optional<LibsvmData> libsvm = std::nullopt;
  Table table = {};
  Strings notices = {};

  Index rowCount() const { return libsvm ? std::ssize(libsvm->lines) : table.rowCount(); }
  Index line(Index row) const { return libsvm ? libsvm->lines[row] : table.line(row); }
};

/// `expectedNames` help to find the header of a file that should match another.
DataFile parseDataFile(std::string bytes, const std::string& path, const ReadOptions& options, const Monitor& monitor,
                       const Strings& expectedNames = {});

DataFile readDataFile(const std::string& path, const ReadOptions& options, const Monitor& monitor,
                      const Strings& expectedNames = {});

}  // namespace smop
