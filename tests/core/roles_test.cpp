#include "core/io/predictions.h"
#include "tests/support/tables.h"

namespace smop::test {

class RolesTest : public QObject {
  Q_OBJECT

  using CellOf = std::function<std::string(Index row, Random&)>;

  /// The column x, between or before two harmless ones.
  static std::string tableWith(Index rows, const CellOf& cell, bool isFirst = false) {
    Random random(31, Stream::Noise);
    std::string text = isFirst ? "x,g,y\n" : "g,x,y\n";
    for (Index row = 0; row < rows; ++row) {
      const std::string group = row % 3 == 0 ? "a" : "b";
      const std::string x = cell(row, random);
      text += (isFirst ? x + "," + group : group + "," + x) + (row % 2 == 0 ? ",1\n" : ",0\n");
    }
    return text;
  }

  static ColumnRole roleOf(const std::string& text, const ImportOptions& options = {}) {
    const std::vector<ColumnRole> roles = typedColumns(parseDataFile(text, "f", options.read, {}), options, {}).roles;
    return *std::ranges::find(roles, "x", &ColumnRole::name);
  }

  static CellOf risingBy(Index step, Index from) {
    return [step, from](Index row, Random& random) { return std::to_string(from + row * step + random.below(step)); };
  }

  static CellOf oneOf(Index values, const std::string& prefix) {
    return [values, prefix](Index row, Random&) { return prefix + std::to_string(row / 2 % values); };
  }

  /// Measurements, with a code in every `period`th row.
  static CellOf withCode(const std::string& code, Index period) {
    return [code, period](Index row, Random& random) {
      return row % period == 0 ? code : roundedText(random.uniform(40, 90));
    };
  }

 private slots:
  void identifiersAreKnownByTheirValues() {
    for (const std::string& text :
         {tableWith(40, risingBy(5, 1), true), tableWith(40, risingBy(9, 70'001)),
          tableWith(300, risingBy(400, 0), true),
          tableWith(200, [](Index row, Random&) { return std::to_string(row * 37 % 601); }),
          tableWith(60, [](Index row, Random&) { return (row % 4 == 0 ? "QX " : "") + std::to_string(7919 * row); }),
          tableWith(56, oneOf(24, "n")), tableWith(3000, oneOf(700, "n")), tableWith(30'000, oneOf(2500, "n"))}) {
      const ColumnRole role = roleOf(text);
      QVERIFY2(role.use == ColumnUse::LeftOut && role.kind == ColumnKind::Identifier, text.substr(0, 90).c_str());
      VERIFY_CONTAINS(join(datasetFrom(text, {.group = "g"}).notices, " "),
                      "Left out column \"x\" (identifier): " + role.reason);
    }
    QCOMPARE(roleOf(tableWith(40, risingBy(5, 1)), {.numeric = {"x"}}).use, ColumnUse::Feature);
    QCOMPARE(roleOf(tableWith(40, [](Index row, Random&) { return std::to_string(20'240'101 + row % 28); })).kind,
             ColumnKind::Date);
  }

  void whatMayBeAnIncomeIsKeptWithADoubt() {
    for (const std::string& text :
         {tableWith(
              60, [](Index, Random& random) { return std::to_string(18'000 + random.below(90'000)); }, true),
          tableWith(60, risingBy(900, 18'000), true)}) {
      QCOMPARE(roleOf(text).use, ColumnUse::Feature);
      VERIFY_CONTAINS(roleOf(text).why(), "could be an identifier");
    }
    for (const std::string& text :
         {tableWith(400, oneOf(30, "state ")), tableWith(400, oneOf(60, "")), tableWith(99, withCode("55", 9))})
      QVERIFY2(roleOf(text).notices().empty(), roleOf(text).why().c_str());
  }

  void codesForMissingValuesAreNoticedAndCanBeNamed() {
    for (const std::string code : {"99999999", "-1", "-999", "999.9", "9998", "0", "123456"}) {
      const std::string text = tableWith(100, withCode(code, 10));
      VERIFY_CONTAINS(roleOf(text).why(), "it has " + code + " in 10 rows");
      for (const std::string& flag : {code, "X=7," + code}) {
        const ColumnRole role = roleOf(text, {.read = {.missingCodes = {flag}}});
        QVERIFY(role.missing == 10 && role.remarks.empty());
      }
    }
    VERIFY_CONTAINS(roleOf(tableWith(100, withCode("5432", 100))).why(), "the default scaling flattens it");
    QCOMPARE(roleOf(tableWith(100, withCode("-1", 10)), {.read = {.missingCodes = {"g=-1"}}}).missing, 0);
  }

  void wordsAmongNumbersAreMissing() {
    const std::string mostly = tableWith(
        40, [](Index row, Random& random) { return row % 5 < 3 ? "unknown" : roundedText(random.uniform()); });
    QCOMPARE(datasetFrom(mostly, {.group = "g"}).encoding.featureCount, 3);
    VERIFY_CONTAINS(roleOf(mostly).why(), "\"unknown\" as missing (24 rows, from line 2)");
    QCOMPARE(roleOf(tableWith(100, withCode("9oo", 77))).missing, 2);
    const auto scale = [](Index row, Random&) { return row % 5 == 4 ? "4+" : std::to_string(row % 5); };
    QCOMPARE(roleOf(tableWith(60, scale)).kind, ColumnKind::Category);
  }

  void boundsAndAmountsAreNumbers() {
    for (const auto& [cell, value] : {std::pair("90+", 90.0), {"<0.5", 0.5}, {"($19.50)", -19.5}}) {
      const std::string text = tableWith(100, withCode(cell, 4));
      QCOMPARE(typedColumns(parseDataFile(text, "f", {}, {}), {}, {}).columns[1][4], value);
    }

    const std::string resampled = tableWith(90, oneOf(30, "1"), true).substr(1);
    QCOMPARE(typedColumns(parseDataFile(resampled, "f", {}, {}), {}, {}).roles[0].use, ColumnUse::LeftOut);
    VERIFY_CONTAINS(
        roleOf(tableWith(60, [](Index row, Random&) { return row % 9 == 0 ? "-99" : std::to_string(row % 2); }),
               {.label = "x"})
            .why(),
        "it has -99");
  }

  void doubtfulColumnsGetANoticeThatOffersAFlag() {
    std::string text = "code,SampleWeight,band,sex,land,y\n";
    for (int row = 0; row < 60; ++row) {
      const std::array sexes{"male", "female", "male", "female", "male.", "ｍａｌｅ"};
      text += join({row % 4 == 0 ? "01234" : "5678", exactText(0.5 + row % 7), std::string(1, "pqr"[row % 3]),
                    sexes.at(row / 10), std::array{"EU", "AS", "NA", "EU", "AS"}.at(row % 5),
                    exactText(std::array{5, 1, 9}.at(row % 3) + 0.001 * row)},
                   ",") +
              "\n";
    }
    const std::string said = join(datasetFrom(text, {.group = "land", .loss = Loss::Squared}).notices, "\n");
    for (const char* notice : {"\"01234\" looks like a code; --categorical", "--weights uses it",
                               "\"band\" gives the label away", "\"NA\" was read as missing; --categorical"})
      VERIFY_CONTAINS(said, notice);
    QCOMPARE(datasetFrom(text, {.group = "sex", .loss = Loss::Squared}).training.groups[0].size(), 40);
  }

  void aSecondFileIsCheckedAgainstTheFirst() {
    const Folder folder;
    const auto noticesOn = [&](const std::string& test) {
      return join(
          datasetFrom(tableWith(60, withCode("55", 9)), {.group = "g", .testPath = folder.write("t", "g,x,y\n" + test)})
              .notices,
          " ");
    };
    VERIFY_CONTAINS(noticesOn("a,5500,1\nb,60,0\n"), "far outside its training range");
    VERIFY_CONTAINS(noticesOn("a,55,1\nb,refused,0\nb,60,0\n"),
                    "line 3, column \"x\": \"refused\" is not a finite number. Such cells");
    VERIFY_REFUSED(noticesOn("a,low,1\nb,high,0\n"), "line 2, column \"x\"");
  }

  void placeholdersAndCasesDoNotMakeGroups() {
    const Strings spellings{"Männlich", "Männlich", "MÄNNLICH", "w", ".", "W", "--", "w"};
    const std::string text = tableWith(80, [&](Index row, Random&) { return spellings[row % 8]; });
    const Folder folder;
    const Dataset data = datasetFrom(text, {.group = "x", .testPath = folder.write("test.csv", text)});
    QCOMPARE(data.groupNames, Strings({"x = Männlich", "x = w"}));
    QVERIFY(data.training.groups[0].size() == 30 && data.training.groups[1].size() == 30);
    QCOMPARE(data.heldOut.groups, data.training.groups);
    QCOMPARE(datasetFrom(text, {.group = "x:each", .categorical = {"x"}}).groupNames.size(), 6U);
    QCOMPARE(roleOf(tableWith(30, [](Index row, Random&) { return std::string(1, "+-0"[row % 3]); })).missing, 0);
  }

  void leaksAreFoundThoughImperfect() {
    for (const CellOf& leak : std::vector<CellOf>{
             [](Index row, Random&) { return row % 2 == 0 || row == 7 || row == 9 ? "1" : "0"; },
             [](Index row, Random& random) { return row % 2 == 0 ? roundedText(random.uniform()) : ""; },
             [](Index row, Random&) { return std::to_string(row % 4); }}) {
      VERIFY_CONTAINS(join(roleOf(tableWith(58, leak)).notices(), " "), "gives the label away");
    }
    QVERIFY(roleOf(tableWith(58, [](Index row, Random&) {
              return row % 2 == 0 || row % 5 == 0 ? "1" : "0";
            })).leak.empty());
    std::string prices = "x,y\n";
    for (int k = 1; k < 50; ++k) prices += exactText(std::log(k * 7 % 50)) + "," + std::to_string(k * 7 % 50) + "\n";
    QVERIFY(!roleOf(prices, {.loss = Loss::Squared}).leak.empty());
  }

  void aRareNoIsPositiveWithAWarning() {
    const std::string text = "a,g,y\n1,m,yes\n2,f,yes\n3,m,No\n4,f,yes\n5,f,No\n";
    QCOMPARE(datasetFrom(text, {.group = "g"}).encoding.positive, "No");
    VERIFY_CONTAINS(join(datasetFrom(text, {.group = "g"}).notices, " "), "You may want --positive \"yes\"");
    QVERIFY(datasetFrom(text, {.positive = "no", .group = "g"}).notices.empty());
  }

  void aModelKeepsItsEncoding() {
    const Folder folder;
    // As a release that merged no cases, and took a dot for a value, would have learnt it.
    const Encoding old{.featureCount = 3,
                       .columns = {{"x", 0, {".", "Male", "male"}}},
                       .fileColumns = 2,
                       .hasHeader = true,
                       .labelName = "y",
                       .labelPosition = 1,
                       .positive = "1",
                       .negative = "0"};
    const std::string rows = folder.write("new.csv", "x,y\nmale,1\n.,0\nMale,0\nMALE,1\n");
    QCOMPARE(predict({old, Vector{{1, 2, 3, 0}}}, rows, {}, {}).margins, std::vector<double>({3, 1, 2, 2}));

    RunSpec spec = specOf(Task::Front, "group=g points=3 method=dmop missing-code=-9");
    spec.problem.data.path =
        folder.write("train.csv", replaceAll(tableWith(100, withCode("-9", 7)), "b,-9,0", "b,refused,0"));
    const RunResult result = resultOf(spec);
    saveModel({"", &result, result.methods.data(), 1}, folder.path("m.json"));
    const std::vector<double> margins = predict(loadModel(folder.path("m.json"), {}),
                                                folder.write("n.csv", "g,x\na,\na,-9.0\na,Refused\na,-8\n"), {}, {})
                                            .margins;
    QVERIFY(margins[0] == margins[1] && margins[0] == margins[2] && margins[0] != margins[3]);
  }
};

SMOP_TEST(RolesTest)

}  // namespace smop::test

#include "roles_test.moc"
