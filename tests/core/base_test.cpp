#include <atomic>

#include "core/base/statistics.h"
#include "core/base/system.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class BaseTest : public QObject {
  Q_OBJECT

 private slots:
  void aWordIsQuotedForEachShell() {
    QCOMPARE(os::shellQuoted("a,b", os::Shell::Posix), "a,b");
    QCOMPARE(os::shellQuoted("it's $x", os::Shell::Posix), R"('it'\''s $x')");
    for (const auto& [word, quoted] : {std::pair("C:/a.csv", "C:/a.csv"),
                                       {"a,b", "'a,b'"},
                                       {"-1.5", "'-1.5'"},
                                       {"", "''"},
                                       {"it's ‘$x’", "'it''s ‘‘$x’’'"}})
      QCOMPARE(os::shellQuoted(word, os::Shell::PowerShell), quoted);
    QCOMPARE(os::textOf(os::pathOf("Köln/北京.csv").filename()), "北京.csv");
  }

  void numbersSurviveText() {
    Random random(1, Stream::Noise);
    for (int k = 0; k < 2000; ++k) {
      const double value = random.normal() * std::pow(10, random.uniform(-300, 300));
      QVERIFY(parseNumber(exactText(value)) == value);
    }
    QVERIFY(parseNumber("+1") == 1);
    for (const char* text : {"", "+", "+-1", "1,5", "inf", "nan", "1e999", "0x10", "1 "})
      QVERIFY2(!parseNumber(text), text);
    QCOMPARE(countText(-1234567), "-1,234,567");
  }

  void nestedTasksAllRunOnce() {
    const Execution execution(4);
    std::vector<std::atomic<int>> visits(400);
    execution.forEach(20, [&](Index a) { execution.forEach(20, [&](Index b) { ++visits[20 * a + b]; }); });
    QVERIFY(std::ranges::all_of(visits, [](const std::atomic<int>& count) { return count == 1; }));
  }

  void theFirstFailureReachesTheCaller() {
    const auto failFromSeven = [](Index k) {
      if (k >= 7) throw InputError("task " + std::to_string(k) + ".");
    };
    for (int repeat = 0; repeat < 20; ++repeat) VERIFY_REFUSED(Execution(4).forEach(100, failFromSeven), "task 7.");
  }

  void aStopEndsTheTasks() {
    StopSource stop;
    std::atomic<int> started = 0;
    const auto stopAtOnce = [&](Index) {
      ++started;
      stop.request();
    };
    QVERIFY_THROWS_EXCEPTION(Cancelled, Execution(3, stop.token()).forEach(1000, stopAtOnce));
    QVERIFY(started <= 3);
  }

  void summariesMatchCasesWorkedOnPaper() {
    const Band quartiles = medianAndQuartiles({4, 1, kUndefined, 3, 2});
    QCOMPARE(quartiles.low, 1.75);
    QCOMPARE(quartiles.middle, 2.5);
    QCOMPARE(moments({2, 4, 6}).deviation, 2.0);
    // Only one of the 252 ways to rank five against five is this extreme, on either side.
    QCOMPARE(rankSumTest({1, 2, 3, 4, 5}, {6, 7, 8, 9, 10}), 2.0 / 252);
    QCOMPARE(rankSumTest({1, 1}, {1, 1}), 1.0);
    QVERIFY(std::isnan(rankSumTest({}, {1})));
  }

  void wilsonEndsSolveTheScoreEquation() {
    const Band band = wilsonInterval(81, 263);
    for (const double p : {band.low, band.high})
      VERIFY_NEAR(std::abs(band.middle - p) / std::sqrt(p * (1 - p) / 263), 1.959964, 1e-6);
  }
};

SMOP_TEST(BaseTest)

}  // namespace smop::test

#include "base_test.moc"
