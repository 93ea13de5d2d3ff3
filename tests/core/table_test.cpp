#include <QStringEncoder>

#include "tests/support/tables.h"

namespace smop::test {

class TableTest : public QObject {
  Q_OBJECT

  static Matrix denseOf(const Dataset& data) {
    const SparseRows& rows = *data.training.features;
    Matrix dense = Matrix::Zero(rows.rowCount(), rows.columnCount);
    for (Index r = 0; r < dense.rows(); ++r) rows.forEachInRow(r, [&](Index j, double value) { dense(r, j) = value; });
    return dense;
  }

 private slots:
  void variantsGiveTheCleanResult_data() {
    QTest::addColumn<QByteArray>("bytes");
    const QString clean = kCleanTable;
    const auto with = [&](const char* from, const char* to) { return QString(clean).replace(from, to); };
    const QString semicolons = with(",", ";");
    const std::vector<std::pair<const char*, QString>> variants{
        {"crlf", with("\n", "\r\n")},
        {"cr", with("\n", "\r")},
        {"no final newline", clean.trimmed()},
        {"bom", QChar(QChar::ByteOrderMark) + clean},
        {"semicolons", semicolons},
        {"tabs", with(",", "\t")},
        {"spaces", with(",", "   ")},
        {"bars", with(",", "|")},
        {"padded", with(",", " , ")},
        {"decimal commas", QString(semicolons).replace('.', ',')},
        {"quoted", '"' + with(",", "\", \"").replace("\n", "\"\n\"").chopped(1)},
        {"notes below", clean + "\nSource: survey, 2020\n"},
        {"totals", clean + "190,6502,Total,,\n"},
        {"header again", with("\n25", "\nage,income,city,sex,paid\n25")},
        {"header as a comment", "# " + with(",", " ")},
        {"a constant remark", "remark," + with("\n", "\nok,").chopped(3)},
        {"shuffled index", "," + with("\n30", "\n7,30")
                                     .replace("\n41", "\n2,41")
                                     .replace("\n25", "\n90,25")
                                     .replace("\n58", "\n11,58")
                                     .replace("\n36", "\n5,36")},
        {"title", "Loans, first quarter\n\n" + clean},
        {"padded title", "Loans,,,,\n,,,,\n" + clean},
        {"empty rows", with("\n", "\n\n ,,,,\n")},
        {"units", with("paid\n", "paid\nyears,EUR,,,\n")},
        {"trailing separator", with("\n", ",\n")},
        {"separator hint", "sep=;\n" + semicolons},
        {"thousands commas", with("2100.25", "\"2,100.25\"")},
        {"thousands points", QString(semicolons).replace('.', ',').replace("2100", "2.100")},
        {"currency", with("2100.25", "$2100.25")},
        {"decomposed accents", clean.normalized(QString::NormalizationForm_D)},
        {"label case and full stop", with("M,no", "M,No.")},
        {"numbered labels", with("yes", "2").replace(",no", ",1")}};
    for (const auto& [name, text] : variants) QTest::newRow(name) << text.toUtf8();
    QTest::newRow("windows-1252") << clean.toLatin1();
    QTest::newRow("utf-16") << QByteArray(
        QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(clean));
    QTest::newRow("utf-16 without a mark") << QByteArray(QStringEncoder(QStringEncoder::Utf16BE)(clean));
    for (const char* name : {"loans.csv.gz", "loans.csv.bz2", "loans.csv.xz", "loans.xlsx"})
      QTest::newRow(name) << QByteArray::fromStdString(contentsOf(samplePath(name)));
  }

  void variantsGiveTheCleanResult() {
    QFETCH(const QByteArray, bytes);
    const Dataset data = datasetFrom(bytes.toStdString(), {.group = "sex"});
    const Matrix expected{{30, 1200.5, 1, 0, 0, 1},
                          {41, 2100.25, 0, 1, 1, 0},
                          {25, 900, 1, 0, 0, 1},
                          {58, 1500.75, 0, 1, 0, 1},
                          {36, 800.5, 1, 0, 1, 0}};
    QVERIFY(denseOf(data).cols() == 6 && denseOf(data).rows() == 5);
    QVERIFY(denseOf(data) == expected);
    QCOMPARE(data.training.labels, std::vector<std::int8_t>({-1, 1, -1, 1, -1}));
    QCOMPARE(data.training.groups, std::vector<std::vector<Index>>({{0, 2, 3}, {1, 4}}));
    QCOMPARE(data.encoding.featureName(2), "city = Köln");
  }

  void aTableNeedsNoHeader() {
    const std::string clean = kCleanTable;
    const Dataset data = datasetFrom(clean.substr(clean.find('\n') + 1), {.group = "4"});
    QCOMPARE(data.training.count(), 5);
    QCOMPARE(data.encoding.featureName(0), "column 1");
  }

  void theFirstRowIsToldFromAHeader() {
    const std::string rows = "2,M,no\n4,F,yes\n5,M,yes\n6,F,no\n7,M,no\n";
    QCOMPARE(datasetFrom("?,M,no\n" + rows, {.group = "2"}).training.count(), 6);
    QCOMPARE(datasetFrom("0,1,2\n5,1,0\n7,0,1\n8,1,1\n", {.group = "1"}).training.count(), 3);
  }

  void naCanBeACategory() {
    const std::string text = replaceAll(kCleanTable, "Paris", "NA");
    VERIFY_REFUSED(datasetFrom(text, {.group = "city"}), "--categorical keeps NA");
    const Folder folder;
    const Dataset data =
        datasetFrom(text, {.group = "city", .categorical = {"city"}, .testPath = folder.write("test", text)});
    QCOMPARE(data.groupNames[1], "city = NA");
    QCOMPARE(data.heldOut.groups, data.training.groups);
  }

  void quotesKeepSeparatorsAndLineBreaks() {
    const DataFile file = parseDataFile("a,a,b\n1,\"x, \"\"y\"\"\nz\",2\n3,5'10\",4\n", "f", {}, {});
    QCOMPARE(file.table.cell(0, 1), "x, \"y\"\nz");
    QCOMPARE(file.table.cell(1, 1), "5'10\"");
    QCOMPARE(file.line(1), 4);
    QCOMPARE(file.table.names, Strings({"a (1)", "a (2)", "b"}));
    VERIFY_REFUSED(file.table.findColumn("a"), "more than one column");
  }

  void colonsInCellsAreNotLibsvm() {
    for (const char* text : {"y start end\n1 12:30 13:45\n0 9:15 10:00\n", "1 12:30 13:45\n0 9:15 10:00\n",
                             "1,3:2,4\n0,1:1,5\n", "1\t3:2\t4\n0\t1:1\t5\n"}) {
      QVERIFY2(!parseDataFile(text, "f", {}, {}).libsvm, text);
    }
  }

  void faultsNameTheirPlace_data() {
    QTest::addColumn<QByteArray>("bytes");
    QTest::addColumn<QString>("message");
    const auto row = [](const char* name, const char* from, const char* to, const char* message) {
      QTest::newRow(name) << QByteArray(kCleanTable).replace(from, to) << message;
    };
    row("empty", kCleanTable, " \n", "data.csv: the file is empty");
    row("short row", "25,900,", "25,", "data.csv, line 4: the row has 4 cells where the table has 5");
    row("long row", "25,900,", "25,900,5,", "line 4: the row has 6 cells");
    row("open quote", "900", "\"900", "line 4: a quote is opened and never closed");
    row("one class", "yes", "no", "one class only");
    row("three classes", "M,yes", "M,maybe", "has 3 values");
    row("one group", "F,", "M,", "leaves a group empty");
    row("unknown column", "sex", "gender", "there is no column \"sex\"");
    row("mixed encodings", "25,900,Köln", "25,900,K\xF6ln", "line 4: a byte here is not UTF-8");
    row("ambiguous comma", kCleanTable, "a;sex;y\n1,234;M;0\n2,345;F;1\n", "decimal mark or a thousands separator");
    row("ambiguous point", kCleanTable, "a;sex;y\n1.234;M;0\n881;F;1\n", "decimal mark or a thousands separator");
    row("header only", kCleanTable, "a,sex,y\n", "a header but no data rows");
    row("unquoted decimal commas", ".", ",", "line");
    QTest::newRow("binary") << QByteArray("a,b\n1,\0\n", 8) << "line 2: there is a NUL byte";
    for (const char* name : {"loans.csv.gz", "loans.csv.xz", "loans.xlsx"}) {
      QTest::addRow("%s cut short", name)
          << QByteArray::fromStdString(contentsOf(samplePath(name))).left(90) << "damaged";
    }
    QTest::newRow("endless line") << QByteArray::fromStdString(contentsOf(samplePath("endless.bz2"))) << "the limit of";
  }

  void faultsNameTheirPlace() {
    QFETCH(const QByteArray, bytes);
    QFETCH(const QString, message);
    VERIFY_REFUSED(datasetFrom(bytes.toStdString(), {.group = "sex"}), message.toStdString());
  }

  void missingValuesAreFilledDroppedOrRefused() {
    const std::string text =
        replaceAll(replaceAll(kCleanTable, "900,Köln", "NA,?"), "F,no", "F,") + "44,100,Köln,F,no\n";
    const Dataset filled = datasetFrom(text, {.group = "sex"});
    QCOMPARE(denseOf(filled)(2, 1), (1200.5 + 1500.75) / 2);
    QCOMPARE(filled.encoding.featureName(4), "city = ?");
    VERIFY_CONTAINS(join(filled.notices, " "), "Dropped 1 row without a label. Filled missing values in 1 row");
    QCOMPARE(datasetFrom(text, {.group = "sex", .missing = MissingValues::Drop}).training.count(), 4);
    VERIFY_REFUSED(datasetFrom(text, {.group = "sex", .missing = MissingValues::Refuse}),
                   "line 4: column \"income\" has no value");
  }

  void unhelpfulColumnsAreNamed() {
    std::string text = "row,customer,seen,remark,outcome,score,g,y\n";
    Random random(13, Stream::Noise);
    for (int k = 0; k < 60; ++k) {
      const std::string n = std::to_string(k);
      text +=
          join({n, "C" + n, "2020-03-" + std::to_string(10 + k % 9), "called about " + n, k % 3 == 0 ? "lost" : "kept",
                exactText(random.normal()), k % 2 == 0 ? "a" : "b", k % 3 == 0 ? "1" : "0"},
               ",") +
          "\n";
    }
    const Dataset data = datasetFrom(text, {.group = "g"});
    for (const char* notice : {"\"row\" (identifier)", "\"customer\" (identifier)", "\"seen\" (date or time)",
                               "\"remark\" (free text)", "\"outcome\" gives the label away"}) {
      VERIFY_CONTAINS(join(data.notices, " "), notice);
    }
    QCOMPARE(data.notices.size(), 5U);
    QCOMPARE(datasetFrom(text, {.group = "g", .drop = {"outcome,g"}, .numeric = {"row"}, .categorical = {"seen"}})
                 .encoding.featureCount,
             1 + 9 + 1);
  }

  void scalingsMatchTheirDefinitions() {
    const auto scaledAges = [](Scale scale) -> Vector {
      const Dataset data = datasetFrom(kCleanTable, {.group = "sex", .scale = scale});
      return denseOf(data).col(0).array() * data.scaling.factor[0] + data.scaling.offset[0];
    };
    QCOMPARE(scaledAges(Scale::MinMax).minCoeff(), -1.0);
    QCOMPARE(scaledAges(Scale::MinMax).maxCoeff(), 1.0);
    QCOMPARE(scaledAges(Scale::MaxAbs)[0], 30.0 / 58);
    QCOMPARE(scaledAges(Scale::None)[0], 30.0);
    VERIFY_NEAR(scaledAges(Scale::Standard).sum(), 0, 1e-12);
    QCOMPARE(scaledAges(Scale::Standard).squaredNorm(), 5.0);
  }

  void heldOutRowsTeachNothing() {
    std::string text = "x,g,y\n";
    for (int k = 0; k < 200; ++k)
      text += std::to_string(k * k) + (k % 5 == 0 ? ",a," : ",b,") + (k % 4 == 0 ? "1\n" : "0\n");
    const Dataset data = datasetFrom(text, {.group = "g", .scale = Scale::Standard, .holdOut = 0.3});
    QCOMPARE(data.heldOut.groups[0].size(), 48U);
    QCOMPARE(std::ranges::count_if(data.heldOut.groups[1], [&](Index row) { return data.heldOut.labels[row] > 0; }), 3);
    double mean = 0;
    for (const auto& rows : data.training.groups) mean += denseOf(data)(rows, 0).sum() / 140;
    QCOMPARE(-data.scaling.offset[0] / data.scaling.factor[0], mean);
  }

  void aTestFileIsMatchedByName() {
    const Folder folder;
    const std::string test = folder.write("test.csv", "paid;sex;city;income;age\nyes.;F;Rome;10,5;99\n");
    const Dataset data = datasetFrom(kCleanTable, {.group = "sex", .testPath = test});
    QCOMPARE(data.heldOut.features->values, std::vector<double>({99, 10.5, 1}));
    QCOMPARE(data.heldOut.labels, std::vector<std::int8_t>({1}));
    QCOMPARE(data.heldOut.groups[1].size(), 1U);
    VERIFY_CONTAINS(join(data.notices, " "), "Test file: Column \"city\": a category that no training row has");
    VERIFY_REFUSED(
        datasetFrom(kCleanTable,
                    {.group = "sex", .testPath = folder.write("odd.csv", replaceAll(kCleanTable, "M,yes", "M,ja"))}),
        "odd.csv, line 5: the label \"ja\"");
  }
};

SMOP_TEST(TableTest)

}  // namespace smop::test

#include "table_test.moc"
