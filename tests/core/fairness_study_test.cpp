#include "core/run/assessment.h"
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
    QCOMPARE(ruled.pooled->heldOut[0].accuracy(), edited.pooled->heldOut[0].accuracy());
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
};

SMOP_TEST(FairnessStudyTest)

}  // namespace smop::test

#include "fairness_study_test.moc"
