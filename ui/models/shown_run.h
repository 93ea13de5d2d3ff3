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
};

}  // namespace smop
