// responsiveness SCENE FILE GROUP: works the real window with 5,000 points or more on screen.
// Prints the event loop's 99th-percentile and worst delay, and for `running` the time that Stop took, in milliseconds.
//   running    shows the file's refined fronts, while the published procedure works on the file beside them
//   turning    drags the 3-D view of MHHM2 round
//   filtering  drags along an axis of MHHM2's parallel coordinates
//   choosing   does that on Result, with the details open
#include <QAction>
#include <QApplication>
#include <QTest>
#include <iostream>

#include "core/base/stopwatch.h"
#include "core/run/settings.h"
#include "ui/main_window.h"

namespace {

using namespace smop;

constexpr int kPatience = 300'000;

void waitUntil(const std::function<bool()>& holds) {
  if (!QTest::qWaitFor(holds, kPatience)) throw std::runtime_error("the window did not get there");
}

/// Every tick that a busy event loop makes late counts, and so does each one that it swallows.
std::vector<double> delaysWhile(double seconds, const std::function<void(double)>& onFrame) {
  constexpr double kTick = 5;
  constexpr int kFrame = 16;
  std::vector<double> delays;
  Stopwatch sinceTick;
  const Stopwatch sinceStart;
  QEventLoop loop;
  QTimer ticks;
  ticks.setTimerType(Qt::PreciseTimer);
  QObject::connect(&ticks, &QTimer::timeout, [&] {
    const double late = 1000 * std::exchange(sinceTick, {}).seconds() - kTick;
    for (int swallowed = 0; swallowed * kTick <= std::max(late, 0.0); ++swallowed)
      delays.push_back(late - swallowed * kTick);
    if (sinceStart.seconds() > seconds) loop.quit();
  });
  QTimer frames;
  QObject::connect(&frames, &QTimer::timeout, [&] { onFrame(sinceStart.seconds()); });
  ticks.start(static_cast<int>(kTick));
  frames.start(kFrame);
  loop.exec();
  return delays;
}

void requireFullScreen(const PlotView& view) {
  Index points = 0;
  for (const Series& series : view.plot().series) points += series.owner ? series.count() : 0;
  if (points < 5000) throw std::runtime_error("only " + std::to_string(points) + " points were shown");
}

void report(const std::vector<double>& delays) {
  std::cout << quantile(delays, 0.99) << ' ' << quantile(delays, 1) << ' ';
}

}  // namespace

int main(int argc, char** argv) try {
  const Strings words(argv, argv + argc);
  const QApplication application(argc, argv);
  MainWindow window;
  auto& compare = *window.findChild<ComparePage*>();
  const bool isChoosing = words.at(1) == "choosing";
  PlotStage& stage = isChoosing ? window.findChild<ResultPage*>()->stage() : compare.stage();
  PlotView& view = stage.figure().first();
  const auto isAtRest = [&] {
    return window.runState() == RunController::State::Idle &&
           std::ranges::all_of(window.findChildren<SceneFeed*>(), &SceneFeed::isUpToDate);
  };
  const auto start = [&](const Settings& settings) {
    window.setSpec(specFrom(Task::Front, settings));
    window.findChild<QAction*>("run")->trigger();
  };
  window.findChild<QAction*>("fullSpeed")->trigger();
  window.resize(1366, 768);
  window.show();
  const bool isRunning = words.at(1) == "running";
  Settings settings =
      isRunning ? Settings{{"data", {words.at(2)}}, {"group", {words.at(3)}}} : Settings{{"problem", {"MHHM2"}}};
  settings["points"] = {isChoosing ? "5000" : "2500"};
  if (isChoosing) settings["method"] = {"smop-s"};
  window.findChild<QToolButton*>("showDetails")->setChecked(isChoosing);
  start(settings);
  waitUntil(isAtRest);
  requireFullScreen(view);

  if (isRunning) {
    settings["preset"] = {"paper"};
    settings["points"] = {"100000"};
    start(settings);
    waitUntil([&] { return window.runs().rowCount() == 2; });
    QAbstractItemModel& list = *window.findChild<QListView*>("runs")->model();
    list.setData(list.index(0, 0), Qt::Checked, Qt::CheckStateRole);
    // The scene is drawn anew as often as it can be, which is more often than such long rounds would ask for.
    report(delaysWhile(10, [&](double) { emit compare.timeline().moved(); }));
    requireFullScreen(view);
    if (window.runState() != RunController::State::Running) throw std::runtime_error("the run ended too soon");
    const Stopwatch sinceStop;
    window.findChild<QAction*>("stop")->trigger();
    waitUntil([&] { return window.runState() == RunController::State::Idle; });
    std::cout << 1000 * sinceStop.seconds() << '\n';
    return 0;
  }

  const bool isTurning = words.at(1) == "turning";
  if (!isTurning) stage.setView(View::Parallel);
  waitUntil(isAtRest);
  const QLineF track = isTurning ? QLineF(100, 100, 500, 200) : view.chart().frame().axes()[1].line;
  QTest::mousePress(view.viewport(), Qt::LeftButton, {}, track.p1().toPoint());
  report(delaysWhile(5, [&](double seconds) {
    const QPointF at = track.pointAt(0.55 + 0.45 * std::sin(3 * seconds));
    QMouseEvent move(QEvent::MouseMove, at, at, Qt::NoButton, Qt::LeftButton, {});
    QApplication::sendEvent(view.viewport(), &move);
  }));
  if (view.state().turn == Turn() && view.state().limits.empty()) throw std::runtime_error("the drag did nothing");
  std::cout << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
