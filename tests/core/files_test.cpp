#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif
#include <csignal>
#include <filesystem>

#include "core/io/atomic_file.h"
#include "core/io/file_kind.h"
#include "core/io/front_reader.h"
#include "core/io/predictions.h"
#include "core/io/result_files.h"
#include "core/io/workspace.h"
#include "core/run/assessment.h"
#include "core/table/file_bytes.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class FilesTest : public QObject {
  Q_OBJECT

 private slots:
  void aFileIsRecognisedByWhatItHolds() {
    const Folder folder;
    const auto kindOf = [&](const std::string& text) { return kindOfFile(folder.write("file.txt", text)); };
    QCOMPARE(kindOf(contentsOf(samplePath("workspace-v1.smop"))), FileKind::Workspace);
    QCOMPARE(kindOf(contentsOf(samplePath("model-v2.json"))), FileKind::Model);
    QCOMPARE(kindOf(contentsOf(samplePath("study-v1.json"))), FileKind::Study);
    QCOMPARE(kindOf("\xEF\xBB\xBFminimise x1^2\r\nminimize (x1 - 1)^2\r\n"), FileKind::Problem);
    QCOMPARE(kindOf("f1,f2,f3,x1,omega\n0,1,1,0,0\n"), FileKind::Front);
    QCOMPARE(kindOf("number,values_0,values_1\n0,1,2\n"), FileKind::Front);
    QCOMPARE(kindOf("# NSGA-II\n1.5e-01 9.0e-01\n0.4 0.5\n1 0\n"), FileKind::Front);
    for (const char* data : {"f1,f2,label\n1,2,a\n", "0.5,1,0\n0.7,0,1\n0.1,1,1\n", "+1 1:0.5 2:0.25\n-1 1:0.1 2:0.3\n",
                             "goal,sex\nminimise cost,F\nmaximise profit,M\n", ""})
      QCOMPARE(kindOf(data), FileKind::Data);
    QCOMPARE(kindOfFile(samplePath("loans.xlsx")), FileKind::Data);
    QCOMPARE(kindOfFile(folder.write("cut.smop", "smop-w")), FileKind::Workspace);
  }

  void columnsAreThoseOfTheDesign() {
    const Folder folder;
    const RunResult fronts = resultOf(specOf(Task::Front, "problem=SP1 samples=5 points=20"));
    writeResultFiles(fronts, folder.path(), Execution());
    writeResultFiles(resultOf(specOf(Task::Solve, "problem=SP1 samples=5 method=smop-s")), folder.path(), Execution());
    QVERIFY(contentsOf(folder.path("trace-smop-s.csv"))
                .starts_with("k,omega,omega_model,radius,rho,accepted,fev,seconds,f1,f2,n1,n2,gradients,hessians\n0,"));
    QVERIFY(contentsOf(folder.path("front-dmop.csv")).starts_with("f1,f2,x1,x2,omega,fitted\n"));
    QVERIFY(contentsOf(folder.path("metrics.csv"))
                .starts_with("method,points,distinct,purity,gamma,delta,hypervolume,rounds,fev,seconds,"));
    QVERIFY(readFronts(folder.path("front-dmop.csv"), {}, {}).front().methods[0].front.values ==
            fronts.methods[1].front.values);
  }

  void fittedMarksAreReadBackForPurity() {
    const Folder folder;
    const RunResult result = resultOf(specOf(Task::Front, "problem=SP1 samples=20 points=300 method=dmop"));
    writeResultFiles(result, folder.path(), Execution());
    const MethodResult read = readFronts(folder.path("front-dmop.csv"), {}, {}).front().methods[0];
    QVERIFY(read.accuracy() == kFitAccuracy && read.front.fitted == result.methods[0].front.fitted);
    QCOMPARE(
        readFronts(folder.write("other.csv", "f1,f2,fitted\n0,1,1\n1,0,7\n"), {}, {}).front().methods[0].accuracy(),
        0.0);
  }

  void otherToolsFrontsAreRead() {
    const Folder folder;
    for (const char* text :
         {"0.5,2.5\n1.5,0.25\n", "5.0e-01 2.5e+00\n1.5e+00 2.5e-01\n", "# f1 f2\n0.5 2.5\n1.5 0.25\n",
          ",0,1\n0,0.5,2.5\n1,1.5,0.25\n", "x1,F2,F1\n9,2.5,0.5\n9,0.25,1.5\n", "cost;risk\n0,5;2,5\n1,5;0,25\n"}) {
      const Matrix values = readFronts(folder.write("front.csv", text), {}, {}).front().methods[0].front.values;
      QVERIFY2(values.size() == 4 && values == Matrix({{0.5, 1.5}, {2.5, 0.25}}), text);
    }
    VERIFY_REFUSED(readFronts(folder.write("front.csv", "f1,f2\n1,2\n3,nan\n"), {}, {}), "line 3");
  }

  void namesStayText() {
    const TextTable table{"a_b", {"x_1 & 5%", "n"}, {{"=SUM(A1)", "-1"}, {"<b>|$(x)\\", "a,\"b\""}}};
    QCOMPARE(table.csv(), "x_1 & 5%,n\n'=SUM(A1),-1\n<b>|$(x)\\,\"a,\"\"b\"\"\"\n");
    VERIFY_CONTAINS(table.latex(), R"(x\_1 \& 5\% & n \\)");
    VERIFY_CONTAINS(table.latex(), R"(\textless{}b\textgreater{}\textbar{}\$(x)\textbackslash{} &)");
    VERIFY_CONTAINS(table.markdown(), R"(| \<b\>\|\$(x)\\ |)");
  }

  void aWorkspaceReopensWithIdenticalExports() {
    const Folder folder;
    DatasetCache cache;
    RunResult fronts = resultOf(specOf(Task::Front, "problem=synthetic points=40 hold-out=0.2"));
    assess(fronts, cache, {});
    Workspace workspace{specOf(Task::Solve, "problem=T2 eta=0.1")};
    for (const RunResult& result : {fronts, resultOf(specOf(Task::Solve, "problem=SK1 samples=9 max-iterations=9")),
                                    resultOf(specOf(Task::Front, "problem=beam points=9")),
                                    readFronts(folder.write("nsga.csv", "0.5,2\n1,1\n"), {}, {}).front()}) {
      workspace.runs.push_back({"<b>ω</b>", std::make_shared<RunResult>(result), false, {{"pin", {0, 0}}}});
    }
    saveWorkspace(workspace, folder.path("w.smop"), Execution());
    const Workspace reopened = loadWorkspace(folder.path("w.smop"), {});
    QVERIFY(reopened.settings == workspace.settings);
    for (std::size_t r = 0; r < workspace.runs.size(); ++r) {
      QVERIFY(reopened.runs[r].name == "<b>ω</b>" && !reopened.runs[r].shown && reopened.runs[r].pins[0].name == "pin");
      writeResultFiles(*workspace.runs[r].result, folder.path("before"), Execution());
      writeResultFiles(*reopened.runs[r].result, folder.path("after"), Execution());
      for (const ResultFile& file : resultFiles(*workspace.runs[r].result))
        QCOMPARE(contentsOf(folder.path("after/" + file.name)), contentsOf(folder.path("before/" + file.name)));
    }
  }

  void versionOneSamplesStillOpen() {
    const Workspace workspace = loadWorkspace(samplePath("workspace-v1.smop"), {});
    const RunResult& run = *workspace.runs.at(0).result;
    QCOMPARE(run.spec.front.points, 5);
    QCOMPARE(run.problem.objectiveNames, Strings({"sex = M", "sex = F"}));
    QCOMPARE(run.methods.at(0).training.at(4).groups[1].size(), 2.0);
    QCOMPARE(run.methods.at(0).rounds.back().values->cols(), 5);
    const Strings lines = split(
        predict(loadModel(samplePath("model-v1.json"), {}), samplePath("loans.xlsx"), {}, {}).csv(Execution()), '\n');
    QCOMPARE(lines.size(), 7U);
    QVERIFY(lines[1].ends_with(",no") && lines[2].ends_with(",yes"));
  }

  void aVersionTwoWorkspaceStillOpens() {
    const Workspace workspace = loadWorkspace(samplePath("workspace-v2.smop"), {});
    QCOMPARE(workspace.earlierProblems.at(0).formulas, Strings({"x1^4", "(x1-7)^2"}));
    QCOMPARE(workspace.figures.size(), 1U);
    QCOMPARE(workspace.figures.begin()->second.title, "Two fronts");
    QCOMPARE(workspace.view["page"].toInt(), 4);
    const MethodResult& sampled = workspace.runs.at(0).result->methods.at(0);
    QVERIFY(sampled.followed.size() > 3 && sampled.rounds.front().estimate->cols() > 0);
  }

  void aVersionThreeWorkspaceStillOpens() {
    const Workspace workspace = loadWorkspace(samplePath("workspace-v3.smop"), {});
    const RunResult& run = *workspace.runs.at(0).result;
    const Front& front = run.methods.at(0).front;
    VERIFY_CONTAINS(run.spec.problem.text, "subject to room");
    QCOMPARE(run.problem.axisLabel(0), "area (maximised)");
    QCOMPARE(run.problem.design.bindingAt(front, 0), Strings({"room", "width at its upper bound"}));
    QVERIFY(!run.methods[0].rounds.at(0).phase && front.fitted.size() == 0 && run.methods[0].remarks().empty());
  }

  void aVersionFourWorkspaceStillOpens() {
    const Workspace workspace = loadWorkspace(samplePath("workspace-v4.smop"), {});
    const RunResult& run = *workspace.runs.at(0).result;
    const MethodResult& sampled = run.methods.at(0);
    QCOMPARE(sampled.front.fitted.sum(), 252.0);
    QVERIFY(sampled.rounds.front().phase == Phase::Ends && sampled.rounds.back().phase == Phase::Fill);
    QVERIFY(sampled.rounds.back().fevByPhase[Phase::Search] > sampled.work().fev / 2);
    QCOMPARE(sampled.rounds.front().terms, 20);
    VERIFY_CONTAINS(sampled.remarks().at(0), "The limit on rounds cut the search short");
    QCOMPARE(run.methods.at(1).key(), "nsga2");
    QCOMPARE(run.spec.front.population, 4);
  }

  void aProblemFileIsReadAsPeopleSaveIt() {
    const Folder folder;
    const auto specFor = [&](const std::string& bytes) {
      return specOf(Task::Front, "method=dmop points=5 problem-file=" + folder.write("a.problem", bytes));
    };
    const RunResult result =
        resultOf(specFor("\xEF\xBB\xBFvariable w in [1, 2] # m\r\n\r\nmaximise gain = w\r\nw^2\r\nsubject to w <= 3"));
    writeResultFiles(result, folder.path(), Execution());
    QVERIFY(contentsOf(folder.path("front-dmop.csv"))
                .starts_with("f1,f2,x1,omega,f_gain,x_w,c_w <= 3,fitted\n-2,4,2,0,2,2,-1,0\n"));
    VERIFY_CONTAINS(commandLine(result.spec), "--problem-text 'variable w");
    VERIFY_REFUSED(resultOf(specFor("x1\r\nx1 + * 2")), "a.problem, line 2, character 4: A value is missing");
    VERIFY_REFUSED(resultOf(specFor("x1")), "a.problem: Give from 2 to 64 objectives, not 1");
    VERIFY_REFUSED(resultOf(specFor("")), "a.problem: the file is empty");
    VERIFY_REFUSED(resultOf(specFor(std::string(5'000'000, ' '))), "at most 1,000,000 bytes");
  }

  void damagedAndNewerFilesAreRefused() {
    const Folder folder;
    const std::string good = contentsOf(samplePath("workspace-v1.smop"));
    const auto load = [](const std::string& bytes) { parseWorkspace(bytes, "w.smop", Execution()); };
    VERIFY_REFUSED(load(""), "not a SMOP Explorer workspace");
    VERIFY_REFUSED(load(good.substr(0, good.size() / 2)), "w.smop: the workspace is damaged");
    VERIFY_REFUSED(load(replaceAll(good, "sex = M", "sex = N")), "checksum is wrong");
    VERIFY_REFUSED(load(replaceAll(good, "smop-workspace 1 ", "smop-workspace 99 ")), "from a newer SMOP Explorer");
    const std::string edited = replaceAll(good.substr(good.find('\n') + 1), "\"dimension\":7", "\"dimension\":8");
    VERIFY_REFUSED(load("smop-workspace 1 " + checksumOf(edited) + "\n" + edited), "runs.result.problem.encoding");
    const std::string model = contentsOf(samplePath("model-v1.json"));
    VERIFY_REFUSED(loadModel(folder.write("m.json", replaceAll(model, "\"version\": 1", "\"version\": 3")), {}),
                   "from a newer");
    VERIFY_REFUSED(loadModel(folder.write("m.json", replaceAll(model, "\"intercept\"", "\"bias\"")), {}),
                   "\"intercept\" must be a number");
  }

  void changedAndMovedDataIsNoticed() {
    const Folder folder;
    RunSpec spec = specOf(Task::Front, "group=sex points=5");
    spec.problem.data.path = folder.write("loans.csv", readDataBytes(samplePath("loans.csv.gz"), {}));
    RunResult result = resultOf(spec);
    QVERIFY(describeChangedFiles(result, {}).empty());
    folder.write("loans.csv", replaceAll(contentsOf(spec.problem.data.path), "900", "901"));
    VERIFY_CONTAINS(join(describeChangedFiles(result, {}), ""), "loans.csv has changed");
    DatasetCache cache;
    VERIFY_REFUSED(assess(result, cache, {}), "has changed since this run");
    std::filesystem::remove(spec.problem.data.path);
    VERIFY_CONTAINS(join(describeChangedFiles(result, {}), ""), "has moved or is gone");
    VERIFY_REFUSED(runExperiment(spec, cache, {}), "no such file");
  }

  void aModelPredictsWhatWasMeasured() {
    const Folder folder;
    RunSpec spec = specOf(Task::Front, "group=sex points=5 scale=standard");
    spec.problem.data.path = samplePath("loans.csv.gz");
    const RunResult result = resultOf(spec);
    saveModel({"knee", &result, result.methods.data(), 2}, folder.path("model.json"));
    const Model model = loadModel(folder.path("model.json"), {});
    const Predictions predictions =
        predict(model, folder.write("new.csv", "sex,income,age,city\nF,?,41,Rome\n"), {}, {});
    const Scaling& scaling = result.problem.features->scaling;
    const Vector row{{41, 1200.5, 0, 0, 1, 0}};
    const Vector x = result.methods[0].front.points.col(2);
    const double margin = (row.cwiseProduct(scaling.factor) + scaling.offset).dot(x.head(6)) + x[6];
    VERIFY_NEAR(parseNumber(split(split(predictions.csv(Execution()), '\n')[1], ',')[1]).value_or(-1),
                1 / (1 + std::exp(-margin)), 1e-12);
    QCOMPARE(predictions.notices.size(), 2U);
    VERIFY_REFUSED(predict(model, folder.write("new.csv", "sex,income,city\nF,1,Rome\n"), {}, {}),
                   "there is no column \"age\"");
  }

  void aFailedWriteLeavesTheOldFile() {
#ifndef RLIMIT_FSIZE
    QSKIP("This system has no limit on the size of a file.");
#else
    const Folder folder;
    const std::string path = folder.write("kept", "old");
    // A limit on file size fails a write just as a full disk does.
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{1000, before.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const std::string message = refusalOf([&] { writeFile(path, std::string(1001, 'x')); });
    setrlimit(RLIMIT_FSIZE, &before);
    VERIFY_CONTAINS(message, "kept: cannot write it");
    QCOMPARE(contentsOf(path), "old");
    QCOMPARE(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
    VERIFY_REFUSED(prepareFolder(path + "/below"), "cannot create this folder");
#endif
  }
};

SMOP_TEST(FilesTest)

}  // namespace smop::test

#include "files_test.moc"
