#include "core/io/front_reader.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class FrontFilesTest : public QObject {
  Q_OBJECT

  static std::vector<RunResult> frontsIn(const std::string& text, const FrontColumns& columns = {}) {
    const Folder folder;
    return readFronts(folder.write("front-theirs.csv", text), columns, {});
  }

  static bool areSame(const RunResult& front, const Matrix& expected) {
    const Matrix& values = front.methods[0].front.values;
    return values.rows() == expected.rows() && values.cols() == expected.cols() && values == expected;
  }

 private slots:
  void theObjectivesAreFoundAndNamed() {
    const char* const fullExport =
        ",number,values_loss,values_size,datetime_start,state\n0,0,0.5,3,2024-01-01 "
        "10:00:00,COMPLETE\n1,1,,,2024-01-01 10:00:00,FAIL\n"
        "2,2,1,2,2024-01-01 10:00:00,COMPLETE\n3,3,0,,,PRUNED\n4,4,2.5,1,2024-01-01 10:00:00,COMPLETE\n";
    for (const char* text : {"number,values_0,values_1,params_lr\n7,0.5,3,1\n8,1,2,1\n9,2.5,1,1\n", fullExport,
                             "f1,latency\n0.5,3\n1,2\n2.5,1\n", "rownames,cost,risk\n1,0.5,3\n2,1,2\n3,2.5,1\n",
                             "name;cost;x1;risk\na;0,5;9;3\nb;1;9;2\nc;2,5;9;1\n", "0,1\n0.5,3.0\n1.0,2.0\n2.5,1e0\n",
                             "# run 1\n0.5 3\n1 2\n2.5 1\n", "# made by us\n# cost risk\n0.5 3\n1 2\n2.5 1\n",
                             "0.5,3\r\r\n1,2\r\r\n2.5,1\r\r\n"}) {
      const std::vector<RunResult> fronts = frontsIn(text);
      QVERIFY2(fronts.size() == 1 && areSame(fronts[0], Matrix{{0.5, 1, 2.5}, {3, 2, 1}}), text);
      VERIFY_CONTAINS(fronts[0].problem.notices.at(0), "The objectives are");
    }
    QCOMPARE(frontsIn("0,1\n0.5,0.5\n1,0\n")[0].methods[0].front.size(), 3);
  }

  void columnsCanBeChosenAndMaximised() {
    const RunResult front = frontsIn("a,accuracy,gap\n9,0.5,1\n8,0.75,2\n", {{"3,accuracy"}, {"Accuracy"}})[0];
    QVERIFY(areSame(front, Matrix{{1, 2}, {-0.5, -0.75}}));
    QCOMPARE(front.problem.notices[0],
             "The objectives are \"gap\" (minimised), \"accuracy\" (maximised). Not used: \"a\".");
    VERIFY_REFUSED(frontsIn("1,2,3\n4,5,6\n", {{"1,2"}, {"3"}}), "not among the objectives");
    VERIFY_REFUSED(frontsIn("1,2,3\n4,5,6\n", {{"1,1"}}), "chosen twice");
    VERIFY_REFUSED(frontsIn("1,2,3\n4,5,6\n", {{"1,4"}}), "no column \"4\"");
  }

  void eachRunOfAFileIsAFront() {
    for (const char* text :
         {"1 4\n2 3\n\n5 8\n6 7\n", "#\n1 4\n2 3\n#\n5 8\n6 7\n#\n", "# run 1\n1 4\n2 3\n\n# run 2\n5 8\n6 7\n",
          "a,b\n1,4\n2,3\na,b\n5,8\n6,7\n", "a,b,run\n1,4,1\n5,8,2\n2,3,1\n6,7,2\n"}) {
      const std::vector<RunResult> fronts = frontsIn(text);
      QVERIFY2(fronts.size() == 2 && areSame(fronts[0], Matrix{{1, 2}, {4, 3}}) &&
                   areSame(fronts[1], Matrix{{5, 6}, {8, 7}}),
               text);
      QCOMPARE(fronts[1].methods[0].name, "theirs 2");
    }
  }
};

SMOP_TEST(FrontFilesTest)

}  // namespace smop::test

#include "front_files_test.moc"
