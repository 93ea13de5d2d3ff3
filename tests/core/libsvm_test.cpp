#include "core/data/dataset_builder.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class LibsvmTest : public QObject {
  Q_OBJECT

 private slots:
  void dialectsGiveTheSameRows_data() {
    QTest::addColumn<QString>("text");
    QTest::newRow("plain") << "+1 1:0.5 3:2\n-1 2:-1\n-1\n";
    QTest::newRow("from zero") << "1 0:0.5 2:2\n0 1:-1\n0\n";
    QTest::newRow("any order") << "2 3:+2e0 1:.5\n1 2:-1 3:0\n1.0 \n";
    QTest::newRow("comments and qid") << "# made by a script\n1 qid:4 1:0.5 3:2 # first\n\n-1\tqid:4\t2:-1\r\n-1 qid:5";
    QTest::newRow("words as labels") << "spam 1:0.5 3:2\nham 2:-1\nham\n";
  }

  void dialectsGiveTheSameRows() {
    QFETCH(const QString, text);
    const Dataset data = buildDataset(parseDataFile(text.toStdString(), "f", {}, {}), {}, {.group = "2"}, 1, {});
    QCOMPARE(data.training.features->starts, std::vector<Index>({0, 2, 3, 3}));
    QCOMPARE(data.training.features->columns, std::vector<std::uint32_t>({0, 2, 1}));
    QCOMPARE(data.training.features->values, std::vector<double>({0.5, 2, -1}));
    QCOMPARE(data.training.labels, std::vector<std::int8_t>({1, -1, -1}));
  }

  void faultsNameTheirLine_data() {
    QTest::addColumn<QString>("line");
    QTest::addColumn<QString>("message");
    QTest::newRow("no colon") << "1 1:1 7" << "\"7\" is not of the form index:value";
    QTest::newRow("no number") << "1 1:abc" << "the value in \"1:abc\"";
    QTest::newRow("nan") << "1 1:nan" << "the value in \"1:nan\"";
    QTest::newRow("cut short") << "1 1:" << "the value in \"1:\"";
    QTest::newRow("negative index") << "1 -1:1" << "the index in \"-1:1\" is not a whole number";
    QTest::newRow("billions") << "1 99999999999999999999999:1"
                              << "the index in \"99999999999999999999999:1\" is above the limit of 5,000,000";
    QTest::newRow("twice") << "1 2:1 1:1 2:3" << "feature 2 is given twice";
    QTest::newRow("a table's row") << "1,2,3" << "the line starts with \"1,2,3\"";
    QTest::newRow("no label") << "1:1 2:1" << "the line starts with \"1:1\"";
  }

  void faultsNameTheirLine() {
    QFETCH(const QString, line);
    QFETCH(const QString, message);
    // Long enough to be parsed in several pieces.
    const std::string text =
        QByteArray("1 1:0.123456789012345678901234567890123456789\n").repeated(30'000).toStdString() +
        line.toStdString() + "\n1 oops\n";
    VERIFY_REFUSED(parseDataFile(text, "big", {}, {Execution(3)}), "big, line 30001: " + message.toStdString());
  }

  void piecesJoinWhateverTheyLeaveOut() {
    const std::string text = QByteArray("1 1:1 2:0 3:1.5 # a comment: with a colon, and long enough to pad\n-1 2:10\n")
                                 .repeated(30'000)
                                 .toStdString();
    const SparseRows rows = *parseLibsvm(text, "big", {Execution(3)}).features;
    QCOMPARE(rows.starts.back(), 90'000);
    for (Index at = 0; at < 90'000; ++at)
      QVERIFY(rows.columns[at] == (std::array{0U, 2U, 1U}[at % 3]) &&
              rows.values[at] == (std::array{1.0, 1.5, 10.0}[at % 3]));
    QCOMPARE(rows.starts[59'999], 89'999);
  }

  void aTestFileMayHaveFewerOrMoreFeatures() {
    const Folder folder;
    const DataFile training = parseDataFile("1 0:1 1:1 2:5\n-1 1:2\n", "f", {}, {});
    const Dataset data =
        buildDataset(training, {}, {.group = "1=1", .testPath = folder.write("test", "1 1:1\n-1 7:1\n")}, 1, {});
    QCOMPARE(data.heldOut.features->columnCount, 3);
    QCOMPARE(data.heldOut.features->columns, std::vector<std::uint32_t>({1}));
    VERIFY_CONTAINS(join(data.notices, " "), "were ignored");
  }

  void aDroppedFeatureHasNoEffect() {
    const DataFile file = parseDataFile("1 1:1 2:5\n-1 1:2\n", "f", {}, {});
    QCOMPARE(buildDataset(file, {}, {.group = "1", .drop = {"1"}}, 1, {}).scaling.factor[0], 0.0);
    VERIFY_REFUSED(buildDataset(file, {}, {.group = "3"}, 1, {}), "from 1 to 2");
  }

  void missingAndEndlessFilesAreRefused() {
    const Folder folder;
    VERIFY_REFUSED(readDataFile(folder.path("none"), {}, {}), "none: there is no such file");
    VERIFY_REFUSED(readDataFile(folder.path(), {}, {}), "is a folder");
    VERIFY_REFUSED(readDataFile("/dev/zero", {}, {}), "line 1: the line is longer than the limit of 64 MiB");
    VERIFY_REFUSED(readDataFile(samplePath("endless-rows.bz2"), {}, {}), "expands to more than the limit of 200 times");
  }
};

SMOP_TEST(LibsvmTest)

}  // namespace smop::test

#include "libsvm_test.moc"
