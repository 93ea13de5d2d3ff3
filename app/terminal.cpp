#include "app/terminal.h"

#include <atomic>
#include <cerrno>
#include <csignal>
#include <iostream>
#include <utility>
#include "core/base/system.h"

namespace smop {
namespace {

std::atomic<bool> signalled = false;

void onSignal(int number) {
  signalled = true;
  if (number == SIGINT) std::signal(SIGINT, SIG_DFL);
}

}  // namespace

Flag threadsFlag() {
  return {"threads", "N", "How many threads to use; by default all cores. Results do not depend on it."};
}

Terminal::Terminal(const Arguments& arguments)
    : monitor_{Execution(static_cast<int>(arguments.integer("threads", 0, {0, 1024})),
                         StopToken([] { return signalled.load(); })),
               [this](const std::string& stage, double share) { showProgress(stage, share); }} {
  std::signal(SIGINT, onSignal);
  std::signal(SIGTERM, onSignal);
}

Terminal::~Terminal() { clearProgress(); }

void Terminal::showProgress(const std::string& stage, double share) {
  const std::scoped_lock lock(mutex_);
  if (sinceProgress_.seconds() < 0.1 || !os::isErrorOutputATerminal()) return;
  sinceProgress_ = {};
  isProgressShown_ = true;
  std::cerr << "\r\033[K" << stage << (share < 0 ? "" : "  " + percentText(share)) << std::flush;
}

void Terminal::clearProgress() {
  if (std::exchange(isProgressShown_, false)) std::cerr << "\r\033[K" << std::flush;
}

void Terminal::print(const std::string& text) {
  clearProgress();
  // A reader that has seen enough, such as head, is no fault.
  if (std::cout && !(std::cout << text << std::flush) && errno != EPIPE)
    throw InputError("Cannot write to standard output.");
}

void Terminal::note(const Strings& sentences) {
  clearProgress();
  for (const std::string& sentence : sentences) std::cerr << sentence << '\n';
}

}  // namespace smop
