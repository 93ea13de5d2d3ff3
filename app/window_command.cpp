#include <QApplication>

#include "app/commands.h"
#include "app/terminal.h"
#include "core/formula/test_problems.h"
#include "core/run/problem_text.h"
#include "ui/main_window.h"

namespace smop {
namespace {

int openWindow(const Arguments& arguments) {
  if (arguments.operands().size() > 1) throw UsageError("Give one file to open.");
  RunSpec spec = arguments.spec(Task::Front);
  spec.problem = withText(spec.problem);
  // A design or a table has no need of a race.
  if (!arguments.settings().contains("method") && !spec.problem.title().empty() && spec.problem.dataset.empty() &&
      !isTestProblem(spec.problem.builtIn))
    spec.methods.resize(1);
  QApplication::setDesktopFileName("org.smop.Explorer");
  MainWindow window(static_cast<int>(arguments.integer("threads", 0, {0, 1024})));
  if (!arguments.settings().empty()) window.setSpec(spec);
  window.show();
  window.offerRecovery(arguments.settings().empty() && arguments.operands().empty());
  for (const std::string& path : arguments.operands()) window.openFile(QString::fromStdString(path));
  return QApplication::exec();
}

}  // namespace

Command windowCommand() {
  return {"",
          {.usage = "[PROBLEM] [OPTIONS] [FILE]",
           .summary = "Open the window, with these settings chosen or with any file that it can open.",
           .flags = {threadsFlag()},
           .takesOption = [](const Option&) { return true; },
           .takesOperands = true},
          openWindow};
}

}  // namespace smop
