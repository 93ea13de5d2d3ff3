#pragma once

#include <string>
#include <vector>

#include "app/commands.h"

namespace smop {

std::string overviewHelp();
std::string commandHelp(const Command& command);

/// smop(1) in roff. The build writes it, so it cannot drift from the flags.
std::string manualPage();

}  // namespace smop
