#pragma once

#include <map>
#include <string>

#include "core/table/grid.h"
#include "core/table/read_options.h"

namespace smop {

/// One sheet of an unzipped workbook: the one named or numbered, or else the largest. Dates become ISO text.
/// Debian 12 has no library that reads xlsx from C++.
Grid parseWorkbook(const std::map<std::string, std::string>& members, const std::string& sheet, const std::string& file,
                   const Monitor& monitor, Strings& notices);

}  // namespace smop
