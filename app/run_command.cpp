#include <algorithm>

#include "app/commands.h"
#include "app/terminal.h"
#include "core/io/atomic_file.h"
#include "core/io/model_file.h"
#include "core/io/result_files.h"
#include "core/io/workspace.h"
#include "core/run/assessment.h"
#include "core/run/pick_rule.h"
#include "core/run/runner.h"
#include "core/run/verdict.h"
#include "ui/charts/figure_export.h"
#include "ui/plots/figure_sets.h"

namespace smop {
namespace {

std::string problemLine(const RunResult& result) {
  const ProblemInfo& problem = result.problem;
  const std::string title = result.spec.problem.title() + ": ";
  if (!problem.features) {
    const Index constraints = std::ssize(problem.design.constraints);
    Strings counts;
    for (const Index terms : problem.termCounts) counts.push_back(countText(terms));
    const bool areEqual = std::ranges::count(counts, counts[0]) == std::ssize(counts);
    return title + countText(problem.objectiveCount(), "objective") + " of " +
           countText(problem.dimension, "variable") + ", " +
           (constraints > 0 ? countText(constraints, "constraint") + ", " : "") +
           (areEqual ? countText(problem.termCounts[0], "term") + " each\n" : listText(counts) + " terms\n");
  }
  return title + dataLine(problem);
}

void printExplanation(const ChosenPoint& chosen, Terminal& terminal) {
  const auto& [name, run, method, point, focus] = chosen;
  const Explanation explanation = explainPoint(*run, *method, point, focus);
  std::string text = "\n" + name + "\nTraining: " + headlineOf(method->training[point]) + "\n";
  if (!method->heldOut.empty()) text += "Held out: " + headlineOf(method->heldOut[point]) + "\n";
  terminal.print(text + explanation.summary + "\n");
  for (const std::string& warning : explanation.warnings) terminal.note({"Warning: " + warning});
}

/// Returns whether each method had a point that meets the rule.
bool pickModels(const RunResult& result, const PickRule& rule, const std::string& ruleText, const std::string& folder,
                Terminal& terminal) {
  std::vector<ChosenPoint> chosen{{"pooled", &result, &methodOf(result, {PointRef::kPooled})}};
  for (const MethodResult& method : result.methods) {
    if (const auto point = rule.apply(method)) {
      chosen.push_back({method.key() + " " + ruleText, &result, &method, *point, rule.focus()});
    } else {
      const auto better = rule.betterTradeOff(method, result.problem.tradeOff);
      terminal.note({"No point of " + method.name + " has " + ruleText + "." + rule.describeNearest(method) +
                     (better ? " The front that goes after this gap is that of --trade-off " +
                                   findOption("trade-off").choices[static_cast<std::size_t>(*better)] + "."
                             : "")});
    }
  }
  for (const ChosenPoint& point : folder.empty() ? std::vector<ChosenPoint>() : chosen) {
    saveModel(point, folder + "/model-" + (point.method->method ? point.method->key() : "pooled") + ".json");
  }
  if (!folder.empty()) pointsTable(chosen).save(folder + "/picks.csv");
  terminal.print("\n" + pointsTable(chosen).plain());
  // The methods find the same front, so one explanation serves.
  if (chosen.size() > 1) {
    printExplanation(chosen[1], terminal);
    if (const std::string held = rule.describeHeldOut(*chosen[1].method, chosen[1].point); !held.empty())
      terminal.print(held + "\n");
    const std::string rival = rule.describePooledRival(result, chosen[1].method->training[chosen[1].point]);
    if (!rival.empty()) terminal.note({rival});
  }
  if (!result.problem.gapNotice.empty()) terminal.note({result.problem.gapNotice});
  return chosen.size() > result.methods.size();
}

/// Returns whether no method failed.
bool printOutcome(const RunResult& result, Terminal& terminal, const Execution& execution) {
  std::vector<Score> scores = scoresOf(result, execution);
  terminal.print("\n" + readableMetricsTable(result.spec.task, scores).plain() + "\n");
  bool succeeded = true;
  for (const MethodResult& method : result.methods) {
    const StopReason reason = method.stop.value_or(StopReason::Request);
    Strings sentences = method.remarks();
    sentences.insert(sentences.begin(), method.name + " " + method.outcome() + ".");
    if (!method.check.points.empty() && method.check.findings.empty())
      sentences.push_back("A check on " + method.check.termsText() + " found nothing beyond its error.");
    const std::string sentence = join(sentences, " ");
    succeeded = succeeded && !isFailure(reason);
    isFailure(reason) ? terminal.note({sentence}) : terminal.print(sentence + "\n");
  }
  for (std::size_t m = 0; m < scores.size(); ++m) scores[m].name = result.methods[m].name;
  if (succeeded && scores.size() > 1) terminal.print(verdictOn(result.spec.task, scores) + "\n");
  return succeeded;
}

RunSpec checkedSpec(const Arguments& arguments, Task task) {
  RunSpec spec = arguments.spec(task);
  if (spec.problem.title().empty())
    throw UsageError("Give a problem: --problem, --problem-file, --data, --dataset or --objective.");
  if (!spec.problem.data.path.empty() && spec.problem.data.group.empty())
    throw UsageError("--data needs --group, the column that forms the groups.");
  if ((arguments.has("pick") || arguments.has("measures")) && !spec.problem.isData())
    throw UsageError("--pick and --measures need a data set.");
  return spec;
}

int run(const Arguments& arguments, Task task) {
  const RunSpec spec = checkedSpec(arguments, task);
  const std::string format = plotFormat(arguments);
  const std::string folder = arguments.value("out");
  const std::string workspace = arguments.value("save");
  const std::string ruleText = arguments.has("pick") ? arguments.value("pick") : "knee";
  const PickRule rule = asUsage([&] { return PickRule(ruleText, spec.problem.data.loss == Loss::Squared); });
  Terminal terminal(arguments);
  Strings ignored;
  for (const auto& [name, values] : arguments.settings()) {
    if (!findOption(name).applies(spec)) ignored.push_back("--" + name + " has no effect on this run.");
  }

  DatasetCache cache;
  const auto onStart = [&](const RunResult& started) {
    // Better to fail now than after the work.
    if (!folder.empty()) prepareFolder(folder);
    if (!workspace.empty()) AtomicFile{workspace};
    terminal.note(ignored);
    terminal.note(started.problem.notices);

    terminal.print(problemLine(started));
  };
  const auto onStep = [&](const RunResult& sofar) { terminal.showProgress("Running", progressOf(sofar)); };
  const auto result = std::make_shared<RunResult>(
      runExperiment(spec, cache, terminal.monitor(),
                    {.onStart = onStart, .onStep = onStep, .followsRuns = !format.empty() || !workspace.empty()}));
  const bool wantsModels = arguments.has("pick") || arguments.has("measures") || result->problem.heldOutRows > 0 ||
                           result->problem.tradeOff != TradeOff::Groups;
  std::exception_ptr lateFailure;
  try {
    if (result->problem.features && (wantsModels || !workspace.empty())) assess(*result, cache, terminal.monitor());
  } catch (const std::exception&) {
    lateFailure = std::current_exception();  // The fronts are written first.
  }

  const Execution finishing = terminal.monitor().execution.unstoppable();
  bool succeeded = printOutcome(*result, terminal, finishing);
  if (!folder.empty()) writeResultFiles(*result, folder, finishing);
  if (!workspace.empty()) saveWorkspace({spec, {{spec.problem.title(), result}}}, workspace, finishing);
  if (!format.empty()) {
    for (const Figure& figure : runFigures({spec.problem.title(), result}, finishing))
      saveFigure(figure, folder.empty() ? "." : folder, format);
  }
  if (lateFailure) std::rethrow_exception(lateFailure);
  if (wantsModels) succeeded = pickModels(*result, rule, ruleText, folder, terminal) && succeeded;
  if (terminal.wasInterrupted()) return kExitInterrupted;
  return succeeded ? 0 : kExitFailure;
}

}  // namespace

Command runCommand(Task task) {
  return {nameOf(task),
          {.usage = nameOf(task) + std::string(" PROBLEM [OPTIONS]"),
           .summary = task == Task::Solve ? "Run each method from one start to a Pareto critical point."
                                          : "Build each method's Pareto front and score them against each other.",
           .flags = {{"out", "DIR", "Write the results as CSV files into this folder."},
                     plotFlag(),
                     {"save", "FILE", "Write a workspace that the window opens."},
                     {"pick", "RULE",
                      "For a data set: choose a point by knee, worst-group, GAP<=LIMIT or parity_ratio>=LIMIT, show it "
                      "beside the pooled "
                      "model, and write both as models. GAP is accuracy_gap, parity_gap, opportunity_gap or odds_gap; "
                      "for a quantity, rmse_gap."},
                     {"measures", "",
                      "For a data set: write each point's accuracy, rates and gaps, and pick the knee. --pick, "
                      "held-out rows and a --trade-off against a gap imply it."},
                     threadsFlag()},
           .takesOption = [](const Option&) { return true; }},
          [task](const Arguments& arguments) { return run(arguments, task); }};
}

}  // namespace smop
