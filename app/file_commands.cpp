#include "app/commands.h"
#include "app/terminal.h"
#include "core/data/catalogue.h"
#include "core/io/atomic_file.h"
#include "core/io/front_reader.h"
#include "core/io/predictions.h"
#include "core/io/result_files.h"
#include "core/table/file_error.h"

namespace smop {
namespace {

int scoreFronts(const Arguments& arguments) {
  Strings paths = arguments.operands();
  if (paths.empty()) throw UsageError("Give one or more front files.");
  if (arguments.has("reference")) paths.push_back(arguments.value("reference"));
  Terminal terminal(arguments);
  RunResult all;
  for (const std::string& path : paths) {
    RunResult front = readFront(path, terminal.monitor());
    const Index q = front.problem.objectiveCount();
    if (!all.methods.empty() && q != all.methods.front().front.values.rows()) {
      refuse(path, "it has " + countText(q, "objective") + ", and " + paths.front() + " has " +
                       countText(all.methods.front().front.values.rows()) + ".");
    }
    for (const std::string& notice : front.problem.notices) terminal.note({path + ": " + notice});
    if (std::ranges::count(all.methods, front.methods.front().name, &MethodResult::name) > 0)
      front.methods.front().name = path;
    all.methods.push_back(std::move(front.methods.front()));
  }
  if (arguments.has("reference")) {
    all.problem.knownFront = std::move(all.methods.back().front.values);
    all.methods.pop_back();
  }
  const std::string csv = metricsTable(Task::Front, scoresOf(all, terminal.monitor().execution)).csv();
  if (arguments.has("out")) {
    prepareFolder(arguments.value("out"));
    writeFile(arguments.value("out") + "/metrics.csv", csv);
  }
  terminal.print(csv);
  return 0;
}

int applyModel(const Arguments& arguments) {
  const Strings files = arguments.operands();
  if (files.size() != 2) throw UsageError("Give a model and a data file.");
  const ReadOptions options = arguments.spec(Task::Front).problem.data.read;
  Terminal terminal(arguments);
  const Predictions predictions =
      predict(loadModel(files[0], terminal.monitor()), files[1], options, terminal.monitor());
  terminal.note(predictions.notices);
  const Execution& execution = terminal.monitor().execution;
  arguments.has("out") ? predictions.save(arguments.value("out"), execution)
                       : terminal.print(predictions.csv(execution));
  return 0;
}

int fetchDatasets(const Arguments& arguments) {
  Terminal terminal(arguments);
  for (const std::string& name : arguments.operands()) {
    const CatalogueEntry& entry = catalogueEntry(name);
    const auto local = findLocalCopy(entry);
    terminal.print((local ? *local : download(entry, terminal.monitor())) + "\n");
  }
  for (const CatalogueEntry& entry : arguments.operands().empty() ? catalogue() : std::vector<CatalogueEntry>()) {
    terminal.print(entry.name + ": " + findLocalCopy(entry).value_or("no local copy") + "\n  " + entry.description +
                   "\n");
  }
  return 0;
}

}  // namespace

Command metricsCommand() {
  return {"metrics",
          {.usage = "metrics FRONT.csv...",
           .summary = "Score fronts from any tool against each other, and print the metrics as CSV.",
           .flags = {{"reference", "FILE",
                      "The known front, such as a test problem's known-front.csv. By default the fronts are pooled."},
                     {"out", "DIR", "Also write metrics.csv into this folder."},
                     threadsFlag()},
           .takesOperands = true},
          scoreFronts};
}

Command predictCommand() {
  return {"predict",
          {.usage = "predict MODEL.json FILE",
           .summary = "Apply an exported model to a file, and print each row's probability and class, or its predicted "
                      "quantity, as CSV.",
           .flags = {{"out", "FILE", "Write the CSV to this file instead."}, threadsFlag()},
           .takesOption =
               [](const Option& option) { return option.section == Section::Reading && option.name != "format"; },
           .takesOperands = true},
          applyModel};
}

Command fetchCommand() {
  return {"fetch",
          {.usage = "fetch [NAME...]",
           .summary = "List the paper's data sets, or download those named into the user's cache.",
           .flags = {threadsFlag()},
           .takesOperands = true},
          fetchDatasets};
}

}  // namespace smop
