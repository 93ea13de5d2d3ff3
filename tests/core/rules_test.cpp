#include "tests/support/tables.h"

namespace smop::test {

class RulesTest : public QObject {
  Q_OBJECT

  using Groups = std::vector<std::vector<Index>>;
  using Signs = std::vector<std::int8_t>;

  static Groups groupsBy(const std::string& rule, const std::string& text = kCleanTable) {
    const Folder folder;
    const Dataset data = datasetFrom(text, {.group = rule, .testPath = folder.write("test.csv", text)});
    return data.heldOut.groups == data.training.groups ? data.training.groups : Groups();
  }

  static Signs classesBy(const std::string& positive, const std::string& negative, const std::string& label = "age") {
    return datasetFrom(kCleanTable, {.label = label, .positive = positive, .negative = negative, .group = "sex"})
        .training.labels;
  }

 private slots:
  // The ages are 30, 41, 25, 58 and 36.
  void groupsTakeComparisonsSetsAndBands() {
    QCOMPARE(groupsBy("SEX=f"), Groups({{1, 4}, {0, 2, 3}}));
    QCOMPARE(groupsBy("sex != F"), Groups({{0, 2, 3}, {1, 4}}));
    QCOMPARE(groupsBy("age<=36"), Groups({{0, 2, 4}, {1, 3}}));
    QCOMPARE(groupsBy("age<36"), Groups({{0, 2}, {1, 3, 4}}));
    QCOMPARE(groupsBy("age ≥ 36"), Groups({{1, 3, 4}, {0, 2}}));
    QCOMPARE(groupsBy("1>36"), Groups({{1, 3}, {0, 2, 4}}));
    QCOMPARE(groupsBy("age==25,58"), Groups({{2, 3}, {0, 1, 4}}));
    QCOMPARE(groupsBy("age=30..40,58"), Groups({{0, 3, 4}, {1, 2}}));
    QCOMPARE(groupsBy("age:30,41"), Groups({{2}, {0, 4}, {1, 3}}));
    QCOMPARE(groupsBy("age:each").size(), 5U);
    QCOMPARE(datasetFrom(kCleanTable, {.group = "age:30,41"}).groupNames,
             Strings({"age < 30", "30 ≤ age < 41", "age ≥ 41"}));
  }

  void columnsCombine() {
    for (const char* rule : {"sex&city", "sex, city", "sex:each & city=Köln"})
      QCOMPARE(groupsBy(rule), Groups({{0, 2}, {3}, {4}, {1}}));
    const Dataset data = datasetFrom(kCleanTable, {.group = "age>30 & sex"});
    QCOMPARE(data.groupNames, Strings({"age > 30 & sex = M", "age > 30 & sex = F", "age ≤ 30 & sex = M"}));
    VERIFY_CONTAINS(join(data.notices, " "), "such as age ≤ 30 & sex = F");
    QCOMPARE(specFrom(Task::Front, {{"group", {"sex", "age>30"}}}).problem.data.group, "sex & age>30");
  }

  void namesAndValuesMayHoldTheSigns() {
    const Groups parisFirst{{1, 3}, {0, 2, 4}};
    for (const std::string value : {"R&D", "a,b", ">50K", "1..4", "x:each"})
      QCOMPARE(groupsBy("city=" + value, replaceAll(kCleanTable, "Paris", '"' + value + '"')), parisFirst);
    for (const std::string name : {"a&b", "a<=b", "sex,age", "t:1"})
      QCOMPARE(groupsBy(name + "=Paris", replaceAll(kCleanTable, "city", '"' + name + '"')), parisFirst);
  }

  void aBadGroupRuleSaysWhy() {
    VERIFY_REFUSED(groupsBy("age<=99"), "no row has age > 99");
    VERIFY_REFUSED(groupsBy("age>=old"), "needs a number after >=");
    VERIFY_REFUSED(groupsBy("city<=3"), "holds text");
    VERIFY_REFUSED(groupsBy("city=Köln,Rome"), "names \"Rome\", but the values are \"Köln\", \"Paris\"");
    VERIFY_REFUSED(groupsBy("age:40,30"), "rising numbers");
    VERIFY_REFUSED(groupsBy("sex & town"), "there is no column \"town\"");
  }

  void classesTakeTheSameConditions() {
    QCOMPARE(classesBy("41", "30"), Signs({-1, 1, 0, 0, 0}));
    QCOMPARE(classesBy("", "30"), Signs({-1, 1, 1, 1, 1}));
    QCOMPARE(classesBy("25,41,58", ""), Signs({-1, 1, 1, 1, -1}));
    QCOMPARE(classesBy(">=41", ""), Signs({-1, 1, -1, 1, -1}));
    QCOMPARE(classesBy("25..36", ">41"), Signs({1, 0, 1, -1, 1}));
    QCOMPARE(classesBy("!=köln", "", "city"), Signs({-1, 1, -1, 1, -1}));
    QCOMPARE(datasetFrom(replaceAll(kCleanTable, ",no", ",>50"), {.positive = ">50", .group = "sex"}).training.labels,
             Signs({1, -1, 1, -1, 1}));
    VERIFY_REFUSED(classesBy(">30", "41"), "both have \"41\"");
    VERIFY_REFUSED(classesBy(">0", ""), "one class only");
    VERIFY_REFUSED(classesBy("25,26", ""), "has no value \"25,26\"");
  }
};

SMOP_TEST(RulesTest)

}  // namespace smop::test

#include "rules_test.moc"
