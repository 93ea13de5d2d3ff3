#include <QCoreApplication>

#include "app/commands.h"
#include "app/terminal.h"
#include "core/base/system.h"
#include "core/study/reproduction.h"
#include "ui/charts/figure_export.h"
#include "ui/plots/figure_sets.h"

namespace smop {
namespace {

Flag seedsFlag() { return {"seeds", "N", "How many seeds each problem gets; by default 5."}; }
Index seedCount(const Arguments& arguments) { return arguments.integer("seeds", StudyDesign().seeds, {1, 10'000}); }

std::string studyFolder(const Arguments& arguments) {
  if (!arguments.has("out")) throw UsageError("Give the study's folder: --out DIR.");
  return arguments.value("out");
}

StudyDesign designOf(const Arguments& arguments) {
  StudyDesign design{arguments.choice("task", {"solve", "front"}) == "solve" ? Task::Solve : Task::Front,
                     arguments.settings(),
                     {},
                     arguments.values("vary"),
                     seedCount(arguments)};
  for (const char* listed : {"problem", "dataset"}) {
    for (const std::string& names : arguments.values(listed)) {
      for (const std::string& name : split(names, ',')) design.problems.push_back({{listed, {name}}});
    }
  }
  for (const char* repeated : {"data", "problem-file", "problem-text"}) {
    for (const std::string& value : arguments.values(repeated)) design.problems.push_back({{repeated, {value}}});
  }
  if (arguments.has("objective")) design.problems.push_back({{"objective", arguments.values("objective")}});
  std::erase_if(design.common, [](const auto& setting) {
    return findOption(setting.first).section == Section::Problem && setting.first != "variable" &&
           setting.first != "constraint";
  });
  return design;
}

int present(const StudyReport& report, std::size_t tables, const std::string& format, Terminal& terminal) {
  for (const Figure& figure :
       format.empty() ? std::vector<Figure>() : studyFigures(report, terminal.monitor().execution)) {
    terminal.monitor().report("Drawing the figures", -1);
    saveFigure(figure, report.folder, format);
  }
  for (std::size_t k = 0; k < tables; ++k)
    terminal.print(report.tables[k].table.title + "\n" + report.tables[k].table.plain() + "\n");
  terminal.note(report.notices);
  terminal.note(report.problems);
  return report.problems.empty() ? 0 : kExitFailure;
}

int runStudy(const Arguments& arguments) {
  const std::string format = plotFormat(arguments);
  const bool isDesigned =
      !arguments.settings().empty() || arguments.has("vary") || arguments.has("seeds") || arguments.has("task");
  const StudyFolder study =
      isDesigned ? StudyFolder(studyFolder(arguments), asUsage([&] { return planStudy(designOf(arguments)); }))
                 : StudyFolder(studyFolder(arguments));
  Terminal terminal(arguments);
  if (arguments.has("export-jobs")) {
    study.exportJobs(QCoreApplication::applicationFilePath().toStdString());
    terminal.print("Run the " + countText(study.jobCount(), "job") + " with either of\n  parallel < " +
                   os::shellQuoted(study.path() + "/jobs.txt") + "\n  sbatch " +
                   os::shellQuoted(study.path() + "/slurm.sh") + "\nand then\n  smop study --collect --out " +
                   os::shellQuoted(study.path()) + "\n");
    return 0;
  }
  if (arguments.has("job")) {
    DatasetCache cache;
    study.runJob(arguments.integer("job", 0, {1, static_cast<double>(study.jobCount())}), cache,
                 terminal.monitor().execution);
    return 0;
  }
  if (!arguments.has("collect")) study.runAll(terminal.monitor());
  return present(reportStudy(study, terminal.monitor()), 1, format, terminal);
}

int reproduce(const Arguments& arguments) {
  const std::string format = arguments.has("plot") ? plotFormat(arguments) : "pdf";
  Terminal terminal(arguments);
  const StudyReport report = reproducePaper(studyFolder(arguments), seedCount(arguments), terminal.monitor());
  return present(report, report.tables.size(), format, terminal);
}

}  // namespace

Command studyCommand() {
  return {
      "study",
      {.usage = "study [PROBLEM...] [OPTIONS] --out DIR",
       .summary = "Run problems x methods x settings x seeds and write tables. --problem and --dataset take lists, and "
                  "--data and --problem-file may be repeated. With --out alone it resumes the study in DIR.",
       .flags = {{"out", "DIR", "The study's folder."},
                 {"task", "solve|front", "Single runs or fronts; by default fronts."},
                 seedsFlag(),
                 {"vary", "OPTION=A,B", "Values of an option to compare. Repeat it for every combination of several."},
                 {"export-jobs", "", "Run nothing; write jobs.txt for GNU parallel and slurm.sh for sbatch."},
                 {"job", "N", "Run this job alone."},
                 {"collect", "", "Run nothing; write the tables from the jobs that are done."},
                 plotFlag(),
                 threadsFlag()},
       .takesOption = [](const Option&) { return true; }},
      runStudy};
}

Command reproduceCommand() {
  return {
      "reproduce",
      {.usage = "reproduce --out DIR",
       .summary =
           "Reproduce the paper's Tables 1, 2 and 4 and its figures, under both presets, for every data set at hand.",
       .flags = {{"out", "DIR", "Where to write. An interrupted reproduction resumes there."},
                 seedsFlag(),
                 plotFlag(),
                 threadsFlag()}},
      reproduce};
}

}  // namespace smop
