#pragma once

#include <optional>

#include "core/table/table.h"

namespace smop {

/// Orange writes a row of types and a row of flags under the names, or their letters before each name, as in cD#y.
struct OrangeHeader {
  Index rows = 0;  ///< Of the grid. A row of flags that is blank is not in it.
  std::vector<Declaration> declarations;
  Strings names = {};  ///< Without their letters; empty if they have none.
};

std::optional<OrangeHeader> findOrangeHeader(const Grid& grid);

}  // namespace smop
