#include "app/commands.h"
#include "app/terminal.h"
#include "core/data/dataset_builder.h"
#include "core/data/download.h"
#include "core/data/row_selection.h"
#include "core/io/column_table.h"
#include "core/io/predictions.h"
#include "core/run/problem_loader.h"

namespace smop {
namespace {

int describeFile(const Arguments& arguments) {
  if (arguments.operands().size() != 1) throw UsageError("Give one data file.");
  const RunSpec spec = arguments.spec(Task::Front);
  const ImportOptions& options = spec.problem.data;
  Terminal terminal(arguments);
  const DataFile file = withSelectedRows(readDataFile(arguments.operands().front(), options.read, terminal.monitor()),
                                         options, terminal.monitor());
  const TypedColumns typed = typedColumns(file, options, terminal.monitor());
  terminal.print(file.path + ": " + file.format + "; " + countText(file.rowCount(), "row") + "\n\n" +
                 (file.libsvm ? countText(file.libsvm->features->columnCount, "feature") +
                                    ", all numbers. The labels are " + listValues(file.libsvm->labels) + ".\n"
                              : columnTable(typed.roles).plain()));
  if (arguments.has("out")) columnTable(typed.roles).save(arguments.value("out"));
  if (options.group.empty()) {
    terminal.note(file.notices);
    return 0;
  }
  const Dataset data = buildDataset(file, typed, options, spec.seed, terminal.monitor());
  terminal.print("\n" + dataLine(describeDataset(data)));
  // The table has said what there is to say of each column.
  Strings notices = data.notices;
  for (const ColumnRole& role : typed.roles) {
    for (const std::string& notice : role.notices()) std::erase(notices, notice);
  }
  terminal.note(notices);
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
  if (!predictions.classes.empty())
    terminal.note({"Each probability is that of " + inQuotes(predictions.classes.back()) + "."});
  const Execution& execution = terminal.monitor().execution;
  arguments.has("out") ? predictions.save(arguments.value("out"), execution)
                       : terminal.print(predictions.csv(execution));
  return 0;
}

int fetchDatasets(const Arguments& arguments) {
  Terminal terminal(arguments);
  for (const std::string& name : arguments.operands()) {
    terminal.print(download(catalogueEntry(name), terminal.monitor()) + "\n");
  }
  for (const CatalogueEntry& entry : arguments.operands().empty() ? catalogue() : std::vector<CatalogueEntry>()) {
    terminal.print(entry.name + ": " + findLocalCopy(entry).value_or("no local copy") + "\n  " + entry.description +
                   "\n");
  }
  return 0;
}

}  // namespace

Command describeCommand() {
  return {"describe",
          {.usage = "describe FILE",
           .summary = "Say how a data file is read: each column's kind, use and missing values, and why. With --group, "
                      "also the groups.",
           .flags = {{"out", "FILE", "Also write the table of columns, as .csv, .md or .tex."}, threadsFlag()},
           .takesOption =
               [](const Option& option) {
                 return option.section == Section::Reading || option.section == Section::Data || option.name == "seed";
               },
           .takesOperands = true},
          describeFile};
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
