// responsiveness FILE GROUP: builds fronts in the real window, and stops once 5,000 points are on screen.
// Prints the event loop's 99th-percentile and worst delay, and the time that Stop took, in milliseconds.
#include <QAction>
#include <QApplication>
#include <iostream>

#include "core/base/stopwatch.h"
#include "core/run/settings.h"
#include "ui/main_window.h"

int main(int argc, char** argv) try {
  using namespace smop;
  const Strings words(argv, argv + argc);
  const QApplication application(argc, argv);
  MainWindow window;
  window.setSpec(specFrom(Task::Front, {{"data", {words.at(1)}}, {"group", {words.at(2)}}, {"points", {"20000"}}}));
  window.findChild<QComboBox*>("speed")->setCurrentText("Full speed");
  window.resize(1920, 1080);
  window.show();
  window.findChild<QAction*>("run")->trigger();

  // Every tick that a busy event loop makes late counts, and so does each one that it swallows.
  constexpr double kTick = 5;
  std::vector<double> delays;
  Stopwatch sinceTick;
  std::optional<Stopwatch> sinceFull;
  std::optional<Stopwatch> sinceStop;
  QTimer ticks;
  ticks.setTimerType(Qt::PreciseTimer);
  QObject::connect(&ticks, &QTimer::timeout, [&] {
    const double late = 1000 * std::exchange(sinceTick, {}).seconds() - kTick;
    for (int swallowed = 0; sinceFull && swallowed * kTick <= std::max(late, 0.0); ++swallowed)
      delays.push_back(late - swallowed * kTick);
    std::size_t points = 0;
    for (const Series& series : window.findChild<PlotView*>("front")->plot().series) points += series.points.size();
    if (!sinceFull && points >= 5000) sinceFull.emplace();
    if (sinceFull && !sinceStop && sinceFull->seconds() > 5) {
      sinceStop.emplace();
      window.findChild<QAction*>("stop")->trigger();
    }
    if (window.runState() != RunController::State::Idle) return;
    if (sinceStop)
      std::cout << quantile(delays, 0.99) << ' ' << quantile(delays, 1) << ' ' << 1000 * sinceStop->seconds() << '\n';
    ticks.stop();
    QApplication::exit(sinceStop ? 0 : 1);
  });
  ticks.start(static_cast<int>(kTick));
  return QApplication::exec();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
