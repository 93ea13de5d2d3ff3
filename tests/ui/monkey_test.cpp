#include <QApplication>
#include <QSlider>

#include "core/data/synthetic.h"
#include "tests/ui/driver.h"

namespace smop::test {

class MonkeyTest : public QObject {
  Q_OBJECT

  static void poke(Driver& driver, Index roll, Random& random) {
    // On Start, Run would begin the paper's whole comparison.
    if (driver.window.currentScreen() == Screen::Start) driver.window.goTo(Screen::Compare);
    if (roll < 76) {
      driver
          .find<QAction>(std::array{"run", "run", "run", "pause", "pause", "step", "step", "stop", "stop",
                                    "newWorkspace"}[random.below(10)])
          .trigger();
    } else if (roll < 84) {
      driver.window.goTo(static_cast<Screen>(1 + random.below(2)));
    } else if (roll < 88) {
      driver.find<QAction>(random.below(2) == 0 ? "watchable" : "fullSpeed").trigger();
    } else if (roll < 90) {
      if (auto& views = driver.find<QComboBox>("view"); views.count() > 0)
        emit views.activated(static_cast<int>(random.below(views.count())));
    } else if (roll < 92) {
      driver.find<QComboBox>("clock").setCurrentIndex(static_cast<int>(random.below(3)));
    } else if (roll < 94) {
      auto& slider = driver.find<QSlider>("timeline");
      slider.setValue(static_cast<int>(random.below(slider.maximum() + 1)));
    } else {
      auto& button = driver.find<QAbstractButton>(std::array{"pin", "showDetails", "refined"}[random.below(3)]);
      if (button.isVisible()) button.click();
    }
  }

  /// The window comes to rest showing its leading run, and each finished run is what its own spec gives.
  static int settleAndCheck(Driver& driver, bool letsRunFinish) {
    driver.find<QAction>("fullSpeed").trigger();
    driver.window.goTo(Screen::Compare);
    driver.find<QAction>(letsRunFinish ? "run" : "stop").trigger();
    WAIT_FOR(driver.window.runState() == RunController::State::Idle && !driver.window.findChild<QDialog*>("progress"));
    driver.goTo(Screen::Compare);
    const RunListModel& runs = driver.window.runs();
    auto& slider = driver.find<QSlider>("timeline");
    const auto showsLeadingRun = [&] {
      slider.setValue(slider.maximum());
      return driver.cell("metrics", 0, "FEV") ==
             (runs.leading() ? qt(countText(runs.leading()->run.result->methods[0].work().fev)) : "");
    };
    WAIT_FOR(showsLeadingRun());
    int compared = 0;
    for (const RunListModel::Entry& entry : runs.entries()) {
      const RunResult& result = *entry.run.result;
      if (entry.isLive) QTest::qFail("a run is still live", __FILE__, __LINE__);
      if (result.wasStopped() || result.spec.front.points == 5) continue;
      const Matrix expected = resultOf(result.spec).methods[0].front.values;
      if (expected.size() != result.methods[0].front.values.size() || expected != result.methods[0].front.values)
        QTest::qFail("a result is not its spec's", __FILE__, __LINE__);
      ++compared;
    }
    return compared;
  }

 private slots:
  void aThousandRandomActionsLeaveNoStaleResult() {
    const Folder folder;
    const std::string data = folder.write("loans.csv", syntheticLoans().substr(0, syntheticLoans().find('\n', 6000)));
    const Strings problems{"problem=SK1 samples=5 points=60 starts=4", "problem=MHHM2 samples=3 points=40 starts=3",
                           "problem=FF1 samples=5 preset=paper points=200", "group=region points=60 data=" + data,
                           "group=1 data=" + folder.path("absent")};
    QTimer discarding;
    connect(&discarding, &QTimer::timeout, this, [] {
      if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget()))
        box->button(QMessageBox::Discard)->click();
    });
    discarding.start(2);
    Random random(2026, Stream::Noise);
    auto driver = std::make_unique<Driver>(problems[0]);
    int compared = 0;
    for (int action = 1; action <= 1000; ++action) {
      const Index roll = random.below(100);
      if (roll < 3) {
        QVERIFY(driver->window.close());
        driver = std::make_unique<Driver>(problems[random.below(5)]);
      } else if (roll < 16) {
        driver->window.setSpec(specOf(random.below(4) == 0 ? Task::Solve : Task::Front,
                                      problems[random.below(5)] + " max-iterations=20 seed=" + std::to_string(action)));
      } else if (roll < 20) {
        driver->window.openFile(qt(samplePath("workspace-v1.smop")));
      } else {
        poke(*driver, roll, random);
      }
      QTest::qWait(static_cast<int>(random.below(6)));
      if (action % 20 == 0) compared += settleAndCheck(*driver, action % 40 == 0);
      if (QTest::currentTestFailed()) return;
    }
    QVERIFY(compared > 0);
  }
};

SMOP_TEST(MonkeyTest)

}  // namespace smop::test

#include "monkey_test.moc"
