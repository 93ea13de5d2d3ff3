#pragma once

#include <QString>

namespace smop {

/// A message of the core, with the window's name for each flag in it. What stands in quotes is the user's, and is kept.
QString withControlNames(const QString& message);

}  // namespace smop
