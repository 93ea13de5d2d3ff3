#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/arguments.h"
#include "core/run/run_result.h"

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
Command describeCommand();
Command metricsCommand();
Command predictCommand();
Command fetchCommand();
Command studyCommand();
Command reproduceCommand();

/// A data set's features, label and groups.
std::string dataLine(const ProblemInfo& problem);

Flag plotFlag();
/// Empty when no plots are asked for.
std::string plotFormat(const Arguments& arguments);

}  // namespace smop
