#include "core/io/workspace.h"
#include "core/run/assessment.h"
#include "core/run/pick_rule.h"
#include "core/run/settings.h"
#include "tests/support/tables.h"

namespace smop::test {

/// Each flag of the usual fairness study, against a file that has been edited to the same effect.
class FairnessStudyTest : public QObject {
  Q_OBJECT

  struct Person {
    std::string cells;  ///< a, b, group and label.
    char group = 'p';
    bool isPositive = false;
    Index weight = 1;
  };

  static std::vector<Person> people() {
    Random random(5, Stream::Noise);
    std::vector<Person> all;
    for (int row = 0; row < 300; ++row) {
      const char group = "ppqqr"[row % 5];
      const double a = random.normal() + (group == 'p' ? 0.8 : 0);
      const bool isPositive = a + random.normal() > 1.2;
      const std::string b = row % 17 == 0 ? "" : roundedText(a / 3 + random.normal());
      // By weight, q is the larger group.
      all.push_back({roundedText(a) + "," + b + "," + group + (isPositive ? ",yes" : ",no"), group, isPositive,
                     random.below(group == 'q' ? 6 : 3)});
    }
    return all;
  }

  template <typename Lines>
  static std::string tableOf(const std::string& header, Lines linesOf) {
    std::string text = header + "\n";
    for (const Person& person : people()) text += linesOf(person);
    return text;
  }

  static std::string repeated(const Person& person, Index times) {
    return join(Strings(times, person.cells + "\n"), "");
  }

  static RunResult assessed(const std::string& table, const std::string& words) {
    const Folder folder;
    const std::string path = folder.write("a.csv", table);
    RunResult result =
        resultOf(specOf(Task::Front, "method=dmop points=12 data=" + path + " " + replaceAll(words, "SELF", path)));
    DatasetCache cache;
    assess(result, cache, {});
    return result;
  }

  static const MethodResult& pooledOf(const RunResult& result) { return methodOf(result, {PointRef::kPooled}); }

 private slots:
  void aRuleOnRowsEqualsAFileWithoutTheOthers() {
    const std::string all = tableOf("a,b,g,y", [](const Person& person) { return repeated(person, 1); });
    const std::string some = tableOf("a,b,g,y", [](const Person& person) {
      return repeated(person, person.group != 'r' && !person.cells.starts_with('-') ? 1 : 0);
    });
    const RunResult ruled = assessed(all, "group=g where=g=p,q&a>=0 test=SELF");
    const RunResult edited = assessed(some, "group=g test=SELF");
    QCOMPARE(ruled.problem.groupNames, edited.problem.groupNames);
    QCOMPARE(ruled.problem.heldOutRows, edited.problem.heldOutRows);
    QVERIFY(ruled.methods[0].front.points == edited.methods[0].front.points);
    QCOMPARE(pooledOf(ruled).heldOut[0].accuracy(), pooledOf(edited).heldOut[0].accuracy());
    VERIFY_REFUSED(datasetFrom(all, {.group = "g", .where = "g=z"}), "names \"z\", but the values are");
    VERIFY_REFUSED(datasetFrom(all, {.group = "g", .where = "a>99"}), "no row has \"a > 99\"");
    VERIFY_REFUSED(datasetFrom(all, {.group = "g", .where = "g"}), "must be given as COLUMN=A,B");

    const Dataset sparse =
        datasetFrom("1 1:1 2:5\n-1 2:4\n1 2:3\n7 1:1 2:9\n-1 1:1 2:1\n", {.group = "1", .where = "2<6", .keep = {"2"}});
    QCOMPARE(sparse.training.count(), 4);
    QVERIFY(sparse.scaling.factor == Eigen::Vector2d(0, 0.5));
  }

  void onlyKeptColumnsAreFeatures() {
    int row = 0;
    const std::string table =
        tableOf("id,a,b,g,y", [&](const Person& person) { return std::to_string(++row) + "," + repeated(person, 1); });
    const Encoding encoding = datasetFrom(table, {.group = "g", .keep = {"b,id"}}).encoding;
    QCOMPARE(encoding.featureCount, 2);
    QCOMPARE(encoding.featureName(0) + encoding.featureName(1), "idb");
  }

  void aWholeWeightEqualsARepeatedRow() {
    const std::string weighted = tableOf(
        "a,b,g,y,w", [](const Person& person) { return person.cells + "," + std::to_string(person.weight) + "\n"; });
    const std::string longer = tableOf("a,b,g,y", [](const Person& person) { return repeated(person, person.weight); });
    for (const std::string words : {"group=g scale=standard test=SELF", "group=g:each trade-off=odds storage=sparse",
                                    "group=g trade-off=parity balance=yes", "group=g label=a loss=squared"}) {
      const RunResult ours = assessed(weighted, words + " weights=w");
      const RunResult theirs = assessed(longer, words);
      QCOMPARE(ours.problem.groupNames, theirs.problem.groupNames);
      VERIFY_NEAR((pooledOf(ours).front.points - pooledOf(theirs).front.points).norm(), 0, 1e-6);
      VERIFY_NEAR(ours.problem.smoothing.width, theirs.problem.smoothing.width, 1e-3);
      if (ours.problem.tradeOff == TradeOff::Groups)
        VERIFY_NEAR((ours.methods[0].front.values - theirs.methods[0].front.values).norm(), 0, 1e-3);
      const auto& side = ours.problem.heldOutRows > 0 ? &MethodResult::heldOut : &MethodResult::training;
      const Outcome& own = (pooledOf(ours).*side)[0];
      const Outcome& other = (pooledOf(theirs).*side)[0];
      for (const Measure& measure : ours.problem.measures()) {
        VERIFY_NEAR(measure.of(own), measure.of(other), 1e-6);
        if (measure.interval) VERIFY_NEAR(measure.interval(own).high, measure.interval(other).high, 1e-6);
      }
    }
    const auto lossInterval = [](const Dataset& data) {
      return lossIntervals(data.training, data.scaling, Vector::Ones(data.encoding.featureCount + 1), Execution())[1];
    };
    VERIFY_NEAR(lossInterval(datasetFrom(weighted, {.group = "g", .weights = "w"})).high,
                lossInterval(datasetFrom(longer, {.group = "g"})).high, 1e-12);
  }

  void otherWeightsAreWorthTheirEffectiveNumberOfRows() {
    const Dataset data = datasetFrom("w,g,y\n0.1,p,0\n0.1,p,1\n0.4,q,0\n0,q,1\n", {.group = "g", .weights = "w"});
    QCOMPARE(data.training.count(), 3);
    VERIFY_NEAR(data.training.weightOf(data.training.allRows()), 0.36 / 0.18, 1e-12);
    for (const std::string weight : {"-1", "", "many"}) {
      VERIFY_REFUSED(datasetFrom("w,g,y\n1,p,0\n2,p,1\n" + weight + ",q,0\n3,q,1\n", {.group = "g", .weights = "w"}),
                     "line 4: the weight in column \"w\"");
    }
  }

  void balancedClassesCountInTheLossButNotInTheRates() {
    const auto positives = std::ranges::count_if(people(), &Person::isPositive);
    const std::string table = tableOf("a,b,g,y,w", [&](const Person& person) {
      return person.cells + "," + std::to_string(person.isPositive ? 300 - positives : positives) + "\n";
    });
    const RunResult balanced = assessed(table, "group=g label=y positive=yes keep=a,g balance=yes");
    const RunResult weighted = assessed(table, "group=g=p positive=yes keep=a,g weights=w");
    VERIFY_NEAR((pooledOf(balanced).front.points - pooledOf(weighted).front.points).norm(), 0, 1e-6);
    const Outcome& outcome = pooledOf(balanced).training[0];
    VERIFY_NEAR(outcome.overall().positives, static_cast<double>(positives), 1e-9);
    VERIFY_NEAR(outcome.merit(), pooledOf(weighted).training[0].accuracy(), 1e-9);
    VERIFY_CONTAINS(commandLine(balanced.spec) + " ", " --balance --");
  }

  void theFourFifthsRulePicksTheMostAccurateModelThatMeetsIt() {
    MethodResult method;
    // Their ratios are 0.5, 0.8 and 1, and the last selects nobody.
    for (const auto& [found, wrong] : {std::pair(30.0, 0.0), {40, 8}, {40, 20}})
      method.training.push_back({{{100, 100, 60, 0}, {30, 170, std::min(found, 30.0), wrong + found - 30}}});
    method.training.push_back({{{100, 100, 0, 0}, {30, 170, 0, 0}}});
    VERIFY_NEAR(method.training[1].demographicParityRatio().middle, 0.8, 1e-15);
    QCOMPARE(PickRule("parity_ratio>=0.8").apply(method), 1);
    QCOMPARE(PickRule("parity_ratio >= 81%").apply(method), 2);
    QCOMPARE(PickRule("parity_ratio>=0").apply(method), 0);
    VERIFY_REFUSED(PickRule("parity_ratio<=0.8"), "parity_ratio>=LIMIT");
  }

  void aMissOnHeldOutRowsIsSetAgainstChance() {
    const auto verdict = [](const char* rule, double rows, double rate) {
      const auto outcome = [rows](double second) {
        return Outcome{{{rows, 0, 0.5 * rows, 0}, {rows, 0, second * rows, 0}}};
      };
      return PickRule(rule).describeHeldOut({.name = "", .training = {outcome(0.49)}, .heldOut = {outcome(rate)}}, 0);
    };
    VERIFY_CONTAINS(verdict("parity_gap<=0.01", 1e3, 0.495),
                    "The limit held on the held-out rows, whose parity gap is 0.5%. Its");
    VERIFY_CONTAINS(
        verdict("parity_gap<=0.01", 1e3, 0.47),
        "did not hold on the held-out rows, whose parity gap is 3%, a miss of 2 points. Chance can explain all");
    // 1.96 · √(4 · 0.25 / 100,000).
    VERIFY_CONTAINS(verdict("parity_gap<=0.01", 1e5, 0.47), "Chance can explain 0.62 points of it");
    VERIFY_CONTAINS(verdict("parity_ratio>=0.8", 1e5, 0.3),
                    "parity ratio is 60%, a miss of 20 points. Chance can explain 0.");
    QCOMPARE(verdict("parity_ratio>=0.8", 1e5, 0.45),
             "The limit held on the held-out rows, whose parity ratio is 90%.");

    // Where all rows come from one population, chance is rarely cleared of a miss, however many groups there are.
    Random random(3, Stream::Noise);
    for (const int groups : {2, 8}) {
      int blamed = 0;
      for (int trial = 0; trial < 300; ++trial) {
        MethodResult method{.name = "", .training = {Outcome()}, .heldOut = {Outcome()}};
        for (int g = 0; g < groups; ++g) {
          // The model is fitted to its rows' noise, which the held-out rows lack.
          const double truth = 0.4 + random.normal() * std::sqrt(0.24 / 2000);
          method.training[0].groups.push_back({2000, 0, 800, 0});
          method.heldOut[0].groups.push_back({1000, 0, 1000 * truth + random.normal() * std::sqrt(240.0), 0});
        }
        blamed +=
            PickRule("parity_gap<=0").describeHeldOut(method, 0).find("For the rest") != std::string::npos ? 1 : 0;
      }
      VERIFY_NEAR(blamed / 300.0, 0.045, 0.04);
    }
  }
};

SMOP_TEST(FairnessStudyTest)

}  // namespace smop::test

#include "fairness_study_test.moc"
