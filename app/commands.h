#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/arguments.h"

namespace smop {

struct Command {
  std::string name;  ///< Empty for the window.
  Syntax syntax;
  std::function<int(const Arguments&)> run;
};

/// The window first.
const std::vector<Command>& commands();

Command windowCommand();
Command runCommand(Task task);
Command metricsCommand();
Command predictCommand();
Command fetchCommand();
Command studyCommand();
Command reproduceCommand();

Flag plotFlag();
/// Empty when no plots are asked for.
std::string plotFormat(const Arguments& arguments);

}  // namespace smop
