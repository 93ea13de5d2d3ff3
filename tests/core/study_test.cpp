#include <filesystem>

#include "core/study/study_report.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class StudyTest : public QObject {
  Q_OBJECT

  static StudyDesign smallDesign() {
    return {Task::Front,
            {{"points", {"30"}}, {"samples", {"10"}}},
            {{{"problem", {"SP1"}}}, {{"problem", {"synthetic"}}}},
            {},
            3};
  }

  static std::string tableWithoutTimes(const StudyFolder& study) {
    TextTable table = reportStudy(study, {}).tables[0].table;
    for (Strings& row : table.rows) row[std::ranges::find(table.header, "Time (s)") - table.header.begin()].clear();
    return table.csv();
  }

 private slots:
  void aPlanHasEveryCombination() {
    StudyDesign design = smallDesign();
    design.variations = {"preset=paper,refined", "eta=0.1,0.2,0.3"};
    const StudyPlan plan = planStudy(design);
    QCOMPARE(plan.size(), 2U * 6 * 3);
    QCOMPARE(plan.back().setting, "preset=refined eta=0.3");
    QVERIFY(plan.back().spec.seed == 3 && plan.back().spec.solver.trustRegion.order == ModelOrder::Second &&
            plan.front().spec.solver.trustRegion.eta == 0.1);
    design.variations = {"eta=0.1,7"};
    VERIFY_REFUSED(planStudy(design), "--eta");
  }

  void aStoppedStudyResumesWithNothingRedone() {
    const Folder folder;
    const StudyPlan plan = planStudy(smallDesign());
    StudyFolder(folder.path("whole"), plan).runAll({Execution(3)});
    StopSource stop;
    const auto stopHalfway = [&](const std::string& /*stage*/, double share) {
      if (share >= 0.5) stop.request();
    };
    QVERIFY_THROWS_EXCEPTION(Cancelled,
                             StudyFolder(folder.path("parts"), plan).runAll({Execution(1, stop.token()), stopHalfway}));
    const StudyFolder resumed(folder.path("parts"));
    QCOMPARE(reportStudy(resumed, {}).problems.size(), 3U);
    const std::string first = contentsOf(folder.path("parts/jobs/00001.smop"));  // It holds its own times.
    folder.write("parts/jobs/00002.smop", "damaged");
    resumed.runAll({});
    QCOMPARE(contentsOf(folder.path("parts/jobs/00001.smop")), first);
    QCOMPARE(tableWithoutTimes(resumed), tableWithoutTimes(StudyFolder(folder.path("whole"))));
    VERIFY_REFUSED(StudyFolder(folder.path("parts"), StudyPlan(1, plan[0])), "holds another study");
  }

  void aFailedJobDoesNotStopTheRest() {
    const Folder folder;
    StudyDesign design = smallDesign();
    design.problems[0] = {{"data", {folder.path("absent")}}, {"group", {"1"}}};
    const StudyFolder study(folder.path(), planStudy(design));
    study.runAll({Execution(2)});
    const StudyReport report = reportStudy(study, {});
    VERIFY_CONTAINS(report.problems.at(2), "Job 3 (absent, refined, seed 3) failed");
    QCOMPARE(report.summaries[0].cells.size(), 2U);
    QCOMPARE(report.summaries[0].cells[0].seeds.size(), 3U);
  }

  void jobsThatSawDifferentDataAreNotMixed() {
    const Folder folder;
    StudyDesign design = smallDesign();
    design.problems = {{{"data", {folder.write("rows", "1 1:1\n-1 1:1 2:1\n1 2:1\n-1 2:2\n")}}, {"group", {"1"}}}};
    const StudyFolder study(folder.path("study"), planStudy(design));
    DatasetCache cache;
    study.runJob(1, cache, Execution());
    folder.write("rows", "1 1:1\n-1 1:1 2:1\n1 2:1\n-1 2:3\n");
    study.runAll({});
    const StudyReport report = reportStudy(study, {});
    QCOMPARE(report.summaries[0].cells[0].seeds.size(), 1U);
    VERIFY_CONTAINS(report.problems.at(0), "changed between this job and an earlier one");
  }

  void aProfileWorkedOnPaper() {
    const StudySummary summary{Task::Solve,
                               {{"p", "s", Method::named("dmop"), {1, 2}, {}, {}, {Work{10}, Work{30}}},
                                {"p", "s", Method::named("smg"), {1, 2}, {}, {}, {Work{5}, std::nullopt}}}};
    const std::vector<PerformanceProfile> profiles = performanceProfiles(summary, Cost::Fev);
    QCOMPARE(profiles[0].ratios, std::vector<double>({1, 2}));
    QCOMPARE(profiles[1].ratios, std::vector<double>({1}));
    QCOMPARE(profiles[1].instances, 2);
  }

  void aVersionOneStudyStillOpens() {
    const Folder folder;
    folder.write("study.json", contentsOf(samplePath("study-v1.json")));
    QVERIFY(StudyFolder(folder.path()).plan() ==
            StudyPlan({{"SP1", "paper", specOf(Task::Solve, "problem=SP1 preset=paper")}}));
  }
};

SMOP_TEST(StudyTest)

}  // namespace smop::test

#include "study_test.moc"
