#include <QProcess>
#include <set>

#include "core/run/option.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class SettingsTest : public QObject {
  Q_OBJECT

 private slots:
  void everyOptionSurvivesText() {
    const RunSpec spec = specOf(Task::Solve,
                                "objective=x1 objective=-x1 box=-3,0.1 noise=0.25 preset=paper model=second "
                                "method=smg,dmop drop=a drop=b seed=4000000000 theta=1e-7");
    QVERIFY(specFrom(Task::Solve, allSettings(spec)) == spec);
    QVERIFY(specFrom(Task::Solve, changedSettings(spec)) == spec);
    std::set<std::string> names;
    for (const Option& option : optionTable())
      QVERIFY2(names.insert(option.name).second && option.help.ends_with('.'), option.name.c_str());
  }

  void thePaperPresetHasThePapersValues() {
    const Settings paper = allSettings(specOf(Task::Front, "preset=paper"));
    const Settings published{{"eta", {"0.25"}},         {"theta", {"0.25"}},       {"gamma", {"0.5"}},
                             {"radius", {"1"}},         {"min-radius", {"1e-04"}}, {"max-radius", {"8"}},
                             {"start", {"0.1"}},        {"starts", {"30"}},        {"neighbours", {"10"}},
                             {"run-iterations", {"5"}}, {"points", {"1500"}},      {"lambda", {"0.001"}},
                             {"model", {"first"}}};
    for (const auto& [name, value] : published) QCOMPARE(paper.at(name), value);
  }

  void faultsNameTheOptionTheValueAndTheRule() {
    VERIFY_REFUSED(specOf(Task::Front, "eta=1"), "(--eta) is \"1\", but must be a number above 0 and below 1");
    VERIFY_REFUSED(specOf(Task::Front, "points=2.5"), "a whole number from 2 to 100000");
    VERIFY_REFUSED(specOf(Task::Front, "scale=big"), "one of auto, minmax");
    VERIFY_REFUSED(specOf(Task::Front, "box=2,1"), "LOW below HIGH");
    VERIFY_REFUSED(specOf(Task::Front, "seed=1 seed=2"), "given once");
    VERIFY_REFUSED(validate(specOf(Task::Front, "problem=SP1 radius=9")), "--max-radius");
    VERIFY_REFUSED(validate(specOf(Task::Front, "problem=SP1 dataset=heart")), "Give one problem");
    VERIFY_REFUSED(validate(specOf(Task::Front, "objective=x1 objective=x1+y")),
                   "Objective 2, \"x1+y\", at character 4");
  }

  void aCommandKeepsTextAsText() {
    RunSpec spec = specOf(Task::Front, "data=a");
    spec.problem.data.group = "it's $(echo x) `y` \"z\" <=3";
    QProcess shell;
    shell.start("sh", {"-c", QString::fromStdString(R"(smop() { printf '%s\n' "$@"; }; )" + commandLine(spec))});
#if !defined(Q_OS_LINUX) || !defined(Q_PROCESSOR_X86)
    if (!shell.waitForStarted()) QSKIP("No shell starts here, as under an emulator or on Windows.");
#endif
    QVERIFY(shell.waitForFinished());
    VERIFY_CONTAINS(shell.readAll().toStdString(), "--group\n" + spec.problem.data.group + "\n");
  }
};

SMOP_TEST(SettingsTest)

}  // namespace smop::test

#include "settings_test.moc"
