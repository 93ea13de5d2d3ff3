#include "app/commands.h"
#include "app/terminal.h"
#include "core/io/atomic_file.h"
#include "core/io/front_reader.h"
#include "core/io/result_files.h"

namespace smop {
namespace {

/// A flag given once is for all files. Otherwise each file has its own, or - for none.
Strings flagOfFile(const Arguments& arguments, const std::string& name, std::size_t file, std::size_t files) {
  const Strings values = arguments.values(name);
  if (values.size() > 1 && values.size() != files) {
    throw UsageError("Give --" + name + " once, with commas between the columns; or once for each of the " +
                     countText(static_cast<Index>(files), "file") + ", with the reference last.");
  }
  if (values.empty()) return {};
  const std::string& value = values[values.size() > 1 ? file : 0];
  return value == "-" ? Strings() : Strings{value};
}

/// Files that name the same objectives in another order are read in the first one's.
std::vector<RunResult> readLike(const Strings& firstNames, const std::string& path, FrontColumns columns,
                                const Monitor& monitor) {
  const FrontFile file = FrontFile::read(path, columns.header, monitor);
  std::vector<RunResult> fronts = file.fronts(columns, monitor);
  const Strings& names = fronts.front().problem.objectiveNames;
  if (!columns.objectives.empty() || names == firstNames || !std::ranges::is_permutation(names, firstNames))
    return fronts;
  columns.objectives = firstNames;
  return file.fronts(columns, monitor);
}

void appendPoints(Matrix& points, const Matrix& more) {
  points.conservativeResize(more.rows(), points.cols() + more.cols());
  points.rightCols(more.cols()) = more;
}

/// Empty without the flag.
Vector referencePoint(const Arguments& arguments, Index objectives) {
  if (!arguments.has("reference-point")) return {};
  const Strings texts = split(arguments.value("reference-point"), ',');
  Vector point(texts.size());
  std::ranges::transform(texts, point.begin(),
                         [](const std::string& text) { return parseNumber(text).value_or(kUndefined); });
  if (point.size() != objectives || !point.allFinite()) {
    throw UsageError("--reference-point is " + inQuotes(arguments.value("reference-point")) + ", but must be " +
                     countText(objectives, "number") + " with commas between them, one for each objective.");
  }
  return point;
}

/// Both are as minimised.
void measureBelow(const Vector& corner, const Matrix& values, Score& score) {
  const Volume volume = hypervolume(values, corner);
  score.front.hypervolume = {volume.value, std::isfinite(volume.value) ? "" : "too large for a number", volume.error};
  score.remarks.emplace_back("Hypervolume is in the file's units, up to the reference point.");
  if (const Index outside = ((values.colwise() - corner).colwise().maxCoeff().array() >= 0).count(); outside > 0)
    score.remarks.push_back("It leaves out " + countText(outside, "point") +
                            " not better than that in every objective.");
}

int scoreFronts(const Arguments& arguments) {
  Strings paths = arguments.operands();
  if (paths.empty()) throw UsageError("Give one or more front files.");
  const std::size_t scored = paths.size();
  if (arguments.has("reference")) paths.push_back(arguments.value("reference"));
  const HeaderRow header = arguments.spec(Task::Front).problem.data.read.header;
  Terminal terminal(arguments);
  RunResult all;
  std::vector<Design> designs;
  for (std::size_t k = 0; k < paths.size(); ++k) {
    const FrontColumns columns{flagOfFile(arguments, "columns", k, paths.size()),
                               flagOfFile(arguments, "maximise", k, paths.size()), header};
    for (RunResult& front : readLike(all.problem.objectiveNames, paths[k], columns, terminal.monitor())) {
      for (const std::string& notice : front.problem.notices) terminal.note({paths[k] + ": " + notice});
      if (k == 0) all.problem.objectiveNames = front.problem.objectiveNames;
      if (front.problem.objectiveCount() != all.problem.objectiveCount()) {
        refuse(paths[k], "it has " + countText(front.problem.objectiveCount(), "objective") + ", and " + paths.front() +
                             " has " + countText(all.problem.objectiveCount()) + ". Choose them (--columns).");
      }
      designs.push_back(front.problem.design);
      MethodResult& method = front.methods.front();
      if (std::ranges::count(all.methods, method.name, &MethodResult::name) > 0)
        method.name = paths[k] + (front.problem.notices.empty() ? ": " + method.name : "");
      k < scored ? all.methods.push_back(std::move(method)) : appendPoints(all.problem.knownFront, method.front.values);
    }
  }
  const Vector corner = referencePoint(arguments, all.problem.objectiveCount());
  std::vector<Score> scores = scoresOf(all, terminal.monitor().execution);
  for (std::size_t m = 0; m < scores.size() && corner.size() > 0; ++m)
    measureBelow(designs[m].asStated(corner), all.methods[m].front.values, scores[m]);
  const std::string csv = metricsTable(Task::Front, scores).csv();
  if (arguments.has("out")) {
    prepareFolder(arguments.value("out"));
    writeFile(arguments.value("out") + "/metrics.csv", csv);
  }
  terminal.print(csv);
  return 0;
}

}  // namespace

Command metricsCommand() {
  return {
      "metrics",
      {.usage = "metrics FRONT.csv...",
       .summary = "Score fronts from any tool against each other, and print the metrics as CSV.",
       .flags = {{"columns", "A,B",
                  "The objectives, by name or by number from 1. Give it once for all files, or once for each, with "
                  "- where they are to be found."},
                 {"maximise", "A,B", "Those of them that are maximised. Give it likewise."},
                 {"reference", "FILE",
                  "The known front, such as a test problem's known-front.csv. By default the fronts are pooled."},
                 {"reference-point", "A,B",
                  "Measure hypervolume up to this point, in the files' own units. By default the fronts are scaled."},
                 {"out", "DIR", "Also write metrics.csv into this folder."},
                 threadsFlag()},
       .takesOption = [](const Option& option) { return option.name == "header"; },
       .takesOperands = true},
      scoreFronts};
}

}  // namespace smop
