#ifdef __linux__
#include <malloc.h>
#endif

#include <QApplication>
#include <QFileInfo>
#include <csignal>
#include <iostream>
#include <memory>

#include "app/help.h"
#include "app/terminal.h"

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
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_LOGGING_RULES", "default.warning=false");
  } else if (!command.name.empty()) {
    return std::make_unique<QCoreApplication>(argc, argv);
  }
#ifdef __linux__
  if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
      qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
    throw InputError("There is no display for the window. smop --help lists the commands that need none.");
  }
#endif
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
  // Neither a limit on file size nor a closed pipe may kill the program before its results are written.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
#ifdef __GLIBC__
  // Hessians of a few megabytes come and go by the hundred. Returned to the system each time, they cost more in page
  // faults than in arithmetic.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  mallopt(M_TOP_PAD, 64 << 20);
#endif
  try {
    QStringList words;
    for (int k = 1; k < argc; ++k) words << QString::fromUtf8(argv[k]);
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
