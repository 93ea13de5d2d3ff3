#pragma once

#include <optional>

#include "core/table/table.h"

namespace smop {

/// Orange writes a row of types and a row of flags under the names.
struct OrangeHeader {
  Index rows = 0;  ///< Of the grid. A row of flags that is blank is not in it.
  std::vector<Declaration> declarations;
};

std::optional<OrangeHeader> findOrangeHeader(const Grid& grid);

/// Or it writes their letters before each name, as in cD#y. This turns those into declarations.
void readOrangeLetters(Table& table);

}  // namespace smop
