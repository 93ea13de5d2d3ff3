#include "app/commands.h"

namespace smop {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{windowCommand(),  runCommand(Task::Solve), runCommand(Task::Front),
                                        metricsCommand(), predictCommand(),        fetchCommand(),
                                        studyCommand(),   reproduceCommand()};
  return all;
}

Flag plotFlag() { return {"plot", "png|svg|pdf", "Also write the window's plots. No display is needed."}; }

std::string plotFormat(const Arguments& arguments) {
  return arguments.choice("plot", split(plotFlag().placeholder, '|'));
}

}  // namespace smop
