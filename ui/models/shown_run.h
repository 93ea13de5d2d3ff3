#pragma once

#include <QString>
#include <memory>

#include "core/io/workspace.h"

namespace smop {

/// A run of the list, as a value that a worker can take along.
struct ShownRun {
  int id = 0;
  QString name;
  std::shared_ptr<const RunResult> result;
  int importedBefore = 0;  ///< Fronts earlier in the list, shown or not. This gives an imported one its colour.
};

}  // namespace smop
