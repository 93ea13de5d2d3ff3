#include "core/run/verdict.h"
#include "core/metrics/distance.h"
#include "core/study/study_tables.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class VerdictTest : public QObject {
  Q_OBJECT

  static Score finished(const char* name, double hypervolume, std::int64_t fev, double seconds,
                        std::int64_t hessians = 100) {
    Score score{.name = name, .work = {fev, fev, hessians, seconds}, .stop = StopReason::Points};
    score.front.points = 100;
    score.front.hypervolume.value = hypervolume;
    return score;
  }

 private slots:
  void theSentenceFollowsTheNumbers() {
    const Score dmop = finished("DMOP", 1, 1000, 2);
    const auto against = [&](const Score& other) {
      return QString::fromStdString(verdictOn(Task::Front, {dmop, other}));
    };
    QCOMPARE(against(finished("S", 0.9995, 410, 1.9)), "Same front. S used 0.41 of DMOP's FEV.");
    QCOMPARE(against(finished("S", 1, 410, 1)), "Same front. S used 0.41 of DMOP's FEV and 0.5 of its time.");
    QCOMPARE(against(finished("S", 1, 410, 3)),
             "A mixed result: the same front. S used 0.41 of DMOP's FEV, but 1.5 times its time.");
    QCOMPARE(against(finished("S", 1, 1050, 1.2, 20)),
             "Same front. S used about as many FEV as DMOP and 0.6 of its time, with 0.2 of the Hessians.");
    QCOMPARE(against(finished("S", 1, 2000, 2)), "Same front. DMOP used 0.5 of S's FEV.");
    QCOMPARE(against(finished("S", 1.001, 950, 2.2)), "Same front for about the same work: no clear difference.");
    Score estimated = finished("S", 1.02, 1000, 2);
    estimated.front.hypervolume.error = 0.02;
    VERIFY_CONTAINS(against(estimated).toStdString(), "no clear difference");
    estimated.front.hypervolume.error = 0.01;
    VERIFY_CONTAINS(against(estimated).toStdString(), "hypervolume 1.02 ± 0.01 against 1");
    QCOMPARE(against(finished("S", 0.9, 500, 2)),
             "A mixed result: DMOP has a better front than S, with hypervolume 1 against 0.9, for 2 times the FEV.");
    QCOMPARE(verdictOn(Task::Front, {dmop}), "");
    // Hundredths of a second tell nothing.
    VERIFY_CONTAINS(verdictOn(Task::Front, {finished("A", 1, 9, 0.01), finished("B", 1, 9, 0.02)}),
                    "no clear difference");
  }

  void tiesFailuresAndFarFrontsAreNotCalledTheSame() {
    const Score a = finished("A", 1, 100, 0);
    Score b = finished("B", 1, 101, 0);
    QCOMPARE(verdictOn(Task::Front, {a, b, finished("C", 1, 400, 0)}),
             "Same front. A used 0.25 of C's FEV. Level with A: B.");
    b.stop = StopReason::Request;
    b.work.fev = 50;
    QCOMPARE(verdictOn(Task::Front, {a, b}), "Stopped early. No clear difference so far.");
    VERIFY_CONTAINS(verdictOn(Task::Front, {finished("A", 1, 9, 0.3), finished("B", 1, 9, 0.6)}), "no clear");
    b.stop = StopReason::Unbounded;
    QCOMPARE(verdictOn(Task::Front, {a, b}), "No comparison, as B failed.");
    VERIFY_CONTAINS(verdictOn(Task::Front, {finished("A", 0, 1, 0), finished("B", 0, 9, 0)}), "cannot be compared");
  }

  void aMixedResultIsCalledMixed() {
    Score a = finished("A", 0.6851, 580, 0);
    Score b = finished("B", 0.6743, 1000, 0);
    std::tie(a.front.purity.value, b.front.purity.value) = std::pair(0.7, 0.9);
    std::tie(a.front.gamma.value, b.front.gamma.value) = std::pair(0.2, 0.1);
    QCOMPARE(verdictOn(Task::Front, {a, b}),
             "A mixed result: A has more hypervolume (0.6851 against 0.6743), and B more purity and smaller holes (Γ). "
             "A used "
             "0.58 of B's FEV.");
    Score twin = a;
    twin.name = "C";
    twin.work.fev *= 2;
    QVERIFY(
        verdictOn(Task::Front, {a, twin, b}).ends_with(" B fell short, but has more purity and smaller holes (Γ)."));
    b.front.hypervolume = a.front.hypervolume;
    QCOMPARE(
        verdictOn(Task::Front, {a, b}),
        "A mixed result: B has more purity and smaller holes (Γ), at the same hypervolume. A used 0.58 of B's FEV.");
  }

  void theSentenceAgreesWithTheMarks() {
    Random random(18, Stream::Noise);
    for (int trial = 0; trial < 500; ++trial) {
      const auto draw = [&] { return std::array{1.0, 1.001, 0.7}[random.below(3)]; };
      std::vector<Score> scores;
      for (const char* name : {"A", "B"}) {
        Score& score = scores.emplace_back(finished(name, draw(), std::llround(1000 * draw()), 3 * draw()));
        for (Metric* metric : {&score.front.purity, &score.front.gamma, &score.front.delta}) metric->value = draw();
      }
      std::array<bool, 2> leads{};
      for (const char* key : {"hypervolume", "purity", "gamma", "delta", "fev", "seconds"}) {
        for (const int k : {0, 1}) leads[k] = leads[k] || bestAmong(scoreColumn(Task::Front, key), scores)[k];
      }
      const std::string verdict = verdictOn(Task::Front, scores);
      QVERIFY2(verdict.starts_with("A mixed result") == (leads[0] && leads[1]), verdict.c_str());
      QVERIFY2(verdict.ends_with("no clear difference.") == (!leads[0] && !leads[1]), verdict.c_str());
    }
  }

  void runsAreComparedByTheirBestMethods() {
    std::vector scores{finished("S old", 0.236, 800, 0), finished("D old", 0.236, 1000, 0),
                       finished("S new", 0.275, 80, 0), finished("D new", 0.275, 400, 0)};
    scores[2].run = scores[3].run = 1;
    QCOMPARE(verdictOn(Task::Front, scores),
             "S new has a better front than S old, with hypervolume 0.275 against 0.236, for 0.1 of the FEV.");
  }

  void onlyADifferenceThatMattersIsMarked() {
    const auto marks = [](const char* key, const Score& a, const Score& b) {
      return bestAmong(scoreColumn(Task::Front, key), {a, b});
    };
    QCOMPARE(marks("fev", finished("", 1, 26'524, 0), finished("", 1, 26'528, 0)), std::vector({false, false}));
    QCOMPARE(marks("fev", finished("", 1, 20'000, 0), finished("", 1, 26'528, 0)), std::vector({true, false}));
    QCOMPARE(marks("hessians", finished("", 1, 9, 0, 0), finished("", 1, 9, 0, 50)), std::vector({false, false}));

    StudySummary summary;
    for (const Method method : {Method::named("smop-s"), Method::named("dmop")}) {
      StudyCell& cell = summary.cells.emplace_back("P", "", method);
      for (int seed = 0; seed < 5; ++seed) {
        cell.seeds.push_back(seed);
        cell.scores.push_back(finished("", 1.092 + 1e-9 * (seed + 5 * method.number()), 100, 1));
        cell.scores.back().front.gamma.value = 0.005336 + 3e-8 * seed;
      }
    }
    const std::string means = summaryTable(summary, Statistic::MeanAndDeviation).markdown();
    VERIFY_CONTAINS(means, "| 0.005336 ± 0 |");
    QCOMPARE((means + rankTestTable(summary).markdown()).find("| **"), std::string::npos);
  }

  void theSentenceSaysWhereASavingCameFrom() {
    const auto verdictOf = [](const std::string& words) {
      return verdictOn(Task::Front, scoresOf(resultOf(specOf(Task::Front, words), 2), Execution()));
    };
    VERIFY_CONTAINS(verdictOf("problem=FF1"), ", because it searched on 70 of 500 terms");
    VERIFY_CONTAINS(verdictOf("problem=SK1 max-rounds=1"), ", because it searched on 50 of 500 terms");
    VERIFY_CONTAINS(verdictOf("problem=BNH points=20"), " are one method");

    const auto spending = [](Phase phase, std::int64_t fev, Index iterations, Index terms) {
      Spending result{{}, iterations, static_cast<double>(terms), terms, 500};
      result.fev[phase == Phase::Iterate || phase == Phase::Select ? Phase::Iterate : Phase::Ends] = 1;
      result.fev[phase] += fev;
      return result;
    };
    const auto cause = [&](Phase phase, Index iterations, Index terms) {
      return causeOfSaving(spending(phase, 2000, iterations, terms), spending(phase, 10'000, 10, 500));
    };
    QCOMPARE(cause(Phase::Search, 10, 100), "it searched on 100 of 500 terms");
    QCOMPARE(cause(Phase::Search, 10, 450), "its search evaluated fewer points");
    QCOMPARE(cause(Phase::Fit, 10, 100), "it evaluated fewer points to fill the front");
    QCOMPARE(cause(Phase::Move, 10, 100), "it spent less on moving points from a sample to all terms");
    QCOMPARE(cause(Phase::Iterate, 10, 100), "its iterations used 100 of 500 terms on average");
    QCOMPARE(cause(Phase::Iterate, 2, 500), "it made 2 iterations against 10");
    QCOMPARE(cause(Phase::Select, 10, 100), "it had fewer points to evaluate on all terms");
    QCOMPARE(causeOfSaving(spending(Phase::Search, 1, 1, 1), spending(Phase::Iterate, 9, 1, 1)), "");
  }

  void thePhasesAddUpToTheCost() {
    for (const char* words :
         {"problem=FF1 method=smop-s", "problem=SP1 preset=paper samples=20 max-rounds=2 method=dmop"}) {
      const MethodResult method = resultOf(specOf(Task::Front, words)).methods[0];
      FevByPhase before;
      for (const RoundRecord& round : method.rounds) {
        QCOMPARE(std::reduce(round.fevByPhase.counts.begin(), round.fevByPhase.counts.end()), round.work.fev);
        const Phase phase = round.phase.value_or(Phase::Select);
        QVERIFY(round.fevByPhase[phase] > before[phase] || round.estimate);
        before = round.fevByPhase;
      }
      QVERIFY(before[Phase::Select] > 0 ||
              (before[Phase::Search] > 0 && before[Phase::Move] > 0 && before[Phase::Fit] > 0));
    }
  }

  void purityAllowsForTheAccuracyOfFits() {
    const Matrix exact{{0, 0.3, 0.6, 1}, {1, 0.5, 0.2, 0}};
    Matrix fitted = exact;
    fitted.col(1).array() += 1e-9;
    fitted.col(2).array() += 1e-7;
    const std::array<const Matrix*, 2> fronts{&exact, &fitted};
    QCOMPARE(compareFronts(fronts, {}, Execution()).fronts[1].purity.value, 0.5);
    QCOMPARE(compareFronts(fronts, {}, Execution(), kFitAccuracy).fronts[1].purity.value, 0.75);
  }

  void singleRunsAreJudgedByOmega() {
    const RunResult result = resultOf(specOf(Task::Solve, "problem=synthetic method=dmop,smg max-iterations=30"));
    VERIFY_CONTAINS(verdictOn(Task::Solve, scoresOf(result, Execution())), "dmop got nearer the front than smg");
  }

  void distancesAreToTheLineButNotAcrossAHole() {
    Matrix reference(2, 42);
    for (Index k = 0; k < 42; ++k) {
      const double along = static_cast<double>(k < 21 ? k : k + 59) / 100;
      reference.col(k) << along, 1 - along;
    }
    const Vector distances =
        distancesFrom(reference, Matrix{{0.115, 0.5}, {0.905, 0.5}}, Extent::of(reference), Execution());
    VERIFY_NEAR(distances[0], 0.01 * std::sqrt(2), 1e-12);
    VERIFY_NEAR(distances[1], 0.3 * std::sqrt(2), 1e-12);
  }

  void studyTablesMarkTheBetterAndGiveADirection() {
    StudySummary summary;
    for (const Method method : {Method::named("smop-s"), Method::named("dmop")}) {
      StudyCell& cell = summary.cells.emplace_back("P", "", method);
      for (int seed = 0; seed < 5; ++seed) {
        cell.seeds.push_back(seed);
        cell.scores.push_back(finished("", 1, (method == Method::named("dmop") ? 12'930'000 : 1546) + 310 * seed, 1));
      }
    }
    const TextTable means = summaryTable(summary, Statistic::MeanAndDeviation);
    VERIFY_CONTAINS(means.markdown(), "| **2166 ± 490** |");
    VERIFY_CONTAINS(means.markdown(), "| 12930000 ± 490 |");
    VERIFY_CONTAINS(means.latex(), R"(\textbf{2166 $\pm$ 490})");
    VERIFY_CONTAINS(means.csv(), ",2166 ± 490,");
    const TextTable tests = rankTestTable(summary);
    VERIFY_CONTAINS(tests.markdown(), "**0.007937 (+)**");
    VERIFY_CONTAINS(tests.csv(), ",0.007937,");
    VERIFY_CONTAINS(tests.csv(), ",\"FEV, Gradients\",\n");
  }
};

SMOP_TEST(VerdictTest)

}  // namespace smop::test

#include "verdict_test.moc"
