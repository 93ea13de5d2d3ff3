#include "app/commands.h"

namespace smop {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{windowCommand(),   runCommand(Task::Solve), runCommand(Task::Front),
                                        describeCommand(), metricsCommand(),        predictCommand(),
                                        fetchCommand(),    studyCommand(),          reproduceCommand()};
  return all;
}

std::string dataLine(const ProblemInfo& problem) {
  Strings groups;
  for (std::size_t g = 0; g < problem.groupNames.size(); ++g) {
    groups.push_back(problem.groupNames[g] + " (" + countText(problem.groupSizes[g], "row") + ")");
  }
  return countText(problem.dimension - 1, "feature") +
         (problem.isRegression() ? "; predicts " + inQuotes(problem.features->encoding.labelName)
                                 : "; positive class " + inQuotes(problem.features->encoding.positive)) +
         "; groups " + join(groups, ", ") +
         (problem.heldOutRows > 0 ? "; " + countText(problem.heldOutRows, "held-out row") : "") + "\n";
}

Flag plotFlag() { return {"plot", "png|svg|pdf", "Also write the window's plots. No display is needed."}; }

std::string plotFormat(const Arguments& arguments) {
  return arguments.choice("plot", split(plotFlag().placeholder, '|'));
}

}  // namespace smop
