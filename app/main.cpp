#include <QApplication>
#include <QFileInfo>
#include <iostream>
#include <memory>

#include "app/help.h"
#include "app/terminal.h"
#include "core/base/system.h"

namespace smop {
namespace {

const Command& commandFor(QStringList& words) {
  if (words.isEmpty() || words.front().startsWith('-')) return commands().front();
  const auto found = std::ranges::find(commands(), words.front().toStdString(), &Command::name);
  if (found != commands().end()) {
    words.removeFirst();
    return *found;
  }
  if (!QFileInfo::exists(words.front()))
    throw UsageError("There is no command or file " + inQuotes(words.front().toStdString()) + ".");
  return commands().front();
}

/// Widgets are set up only for the window and for plots, and only the window needs a display.
std::unique_ptr<QCoreApplication> makeApplication(const Command& command, const Arguments& arguments, char** argv) {
  static int argc = 1;  // Qt is shown no arguments, as it would take some values for flags of its own.
  const bool takesPlot = std::ranges::count(command.syntax.flags, "plot", &Flag::name) > 0;
  if (command.name == "reproduce" || (takesPlot && arguments.has("plot"))) {
    // Other systems have no fonts off screen.
    if (os::usesDisplayServer()) qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_LOGGING_RULES", "default.warning=false");
  } else if (!command.name.empty()) {
    return std::make_unique<QCoreApplication>(argc, argv);
  } else {
    os::releaseOwnConsole();
  }
  if (os::usesDisplayServer() && qEnvironmentVariableIsEmpty("DISPLAY") &&
      qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
    throw InputError("There is no display for the window. smop --help lists the commands that need none.");
  }
  return std::make_unique<QApplication>(argc, argv);
}

int dispatch(QStringList words, char** argv) {
  if (words == QStringList{"--manual-page"}) return (std::cout << manualPage()) ? 0 : kExitFailure;
  const Command& command = commandFor(words);
  const Arguments arguments(command.syntax, words);
  if (arguments.has("help") || arguments.has("version")) {
    const std::string help = command.name.empty() ? overviewHelp() : commandHelp(command);
    std::cout << (arguments.has("help") ? help : "smop " SMOP_VERSION "\n");
    return 0;
  }
  QCoreApplication::setOrganizationName("smop");
  QCoreApplication::setApplicationName("smop");
  QCoreApplication::setApplicationVersion(SMOP_VERSION);
  const auto application = makeApplication(command, arguments, argv);
  return command.run(arguments);
}

}  // namespace
}  // namespace smop

int main(int argc, char** argv) {
  smop::os::prepareProcess();
  try {
    QStringList words;
    for (const std::string& word : smop::os::programArguments(argc, argv)) words << QString::fromStdString(word);
    return smop::dispatch(words, argv);
  } catch (const smop::UsageError& error) {
    std::cerr << "smop: " << error.what() << "\nSee smop --help.\n";
    return smop::kExitUsage;
  } catch (const smop::Cancelled& stop) {
    std::cerr << "smop: " << stop.what() << '\n';
    return smop::kExitInterrupted;
  } catch (const std::exception& error) {
    std::cerr << "smop: " << smop::describe(error) << '\n';
    return smop::kExitFailure;
  }
}
