#pragma once

#include <memory>

#include "core/base/types.h"
#include "core/table/read_options.h"

namespace smop::formula {

/// Where and how the files that a problem names are read.
struct FileAccess {
  std::string folder = {};  ///< Of the problem's own file. Empty for the working folder.
  ReadOptions read = {};
  Monitor monitor = {};
};

/// The columns of a file that hold numbers.
struct NumberTable {
  std::string path;  ///< Absolute. Empty for an example.
  std::string checksum = {};
  Strings names = {};
  Matrix numbers = {};
  /// For each column, why it cannot be used, with the file and the line. Empty where it can.
  Strings faults = {};
  Strings otherNames = {};  ///< Of the columns that hold text or dates.
  Strings notices = {};
};

/// Reads any kind of data file, or one of the examples. A large file is kept for the next call while it is unchanged,
/// as a problem is compiled at each keystroke. Throws InputError.
std::shared_ptr<const NumberTable> readNumberTable(const std::string& name, const FileAccess& access);

}  // namespace smop::formula
