#include "core/io/result_files.h"

#include <cmath>

#include "core/fairness/measures.h"
#include "core/io/atomic_file.h"

namespace smop {
namespace {

/// Streams rows of numbers, as a wide front's text would not fit in memory twice.
class NumberCsv {
 public:
  NumberCsv(const std::string& path, const Strings& header, const Execution& execution)
      : file_(path), text_(csvLine(header)), execution_(execution) {}

  template <typename... Numbers>
  void add(Numbers... numbers) {
    ((text_ += exactText(static_cast<double>(numbers)), text_ += ','), ...);
  }
  template <typename Range>
  void addAll(const Range& numbers) {
    for (const auto number : numbers) add(number);
  }
  void addWord(const char* word) { (text_ += word) += ','; }
  void addBand(const Band& band) { add(band.middle, band.low, band.high); }

  void endRow() {
    text_.back() = '\n';
    if (text_.size() < 1'000'000) return;
    execution_.throwIfStopped();
    file_.write(text_);
    text_.clear();
  }

  void commit() {
    file_.write(text_);
    file_.commit();
  }

 private:
  AtomicFile file_;
  std::string text_;
  const Execution& execution_;
};

Strings numbered(const char* prefix, Index count) {
  Strings names;
  for (Index k = 1; k <= count; ++k) names.push_back(prefix + std::to_string(k));
  return names;
}

Strings joined(std::initializer_list<Strings> parts) {
  Strings all;
  for (const Strings& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

void writeTrace(const MethodResult& method, const ProblemInfo& problem, const std::string& path,
                const Execution& execution) {
  const Index q = problem.objectiveCount();
  NumberCsv csv(path,
                joined({{"k", "omega", "omega_model", "radius", "rho", "accepted", "fev", "seconds"},
                        numbered("f", q),
                        numbered("n", q),
                        {"gradients", "hessians"}}),
                execution);
  for (const IterationRecord& row : method.trace) {
    csv.add(row.k, row.omega, row.step.omegaModel, row.step.radius, row.step.rho, row.step.accepted, row.work.fev,
            row.work.seconds);
    csv.addAll(row.values);
    csv.addAll(row.step.sizes);
    csv.add(row.work.gradients, row.work.hessians);
    csv.endRow();
  }
  csv.commit();
}

/// The columns that go by the problem's own names. A prefix keeps them apart from the numbered ones.
struct NamedColumns {
  Strings header;
  std::vector<Index> objectives;
  std::vector<Index> variables;

  NamedColumns(const Front& front, const ProblemInfo& problem) {
    for (Index i = 0; i < front.values.rows(); ++i) {
      const std::string name = problem.givenName(i);
      if (name.empty() && problem.design.signOf(i) > 0) continue;
      header.push_back("f_" + (name.empty() ? std::to_string(i + 1) : name));
      objectives.push_back(i);
    }
    for (Index j = 0; j < front.points.rows(); ++j) {
      if (!problem.design.hasGivenName(j)) continue;
      header.push_back("x_" + problem.design.variableName(j));
      variables.push_back(j);
    }
    for (Index k = 0; k < front.constraints.rows(); ++k) header.push_back("c_" + problem.design.constraintNames[k]);
  }
};

void writeFront(const Front& front, const ProblemInfo& problem, bool marksFitted, const std::string& path,
                const Execution& execution) {
  const bool hasOmega = front.omegas.size() == front.size();
  const NamedColumns named(front, problem);
  NumberCsv csv(path,
                joined({numbered("f", front.values.rows()), numbered("x", front.points.rows()),
                        Strings(hasOmega ? 1 : 0, "omega"), named.header, Strings(marksFitted ? 1 : 0, "fitted")}),
                execution);
  for (Index p = 0; p < front.size(); ++p) {
    csv.addAll(front.values.col(p));
    if (front.points.size() > 0) csv.addAll(front.points.col(p));
    if (hasOmega) csv.add(front.omegas[p]);
    for (const Index i : named.objectives) csv.add(problem.design.signOf(i) * front.values(i, p));
    for (const Index j : named.variables) csv.add(front.points(j, p));
    if (front.constraints.size() > 0) csv.addAll(front.constraints.col(p));
    if (marksFitted) csv.add(p < front.fitted.size() ? front.fitted[p] : kUndefined);
    csv.endRow();
  }
  csv.commit();
}

void writeCheck(const MethodResult& method, const ProblemInfo& problem, const std::string& path,
                const Execution& execution) {
  const Check& check = method.check;
  const Index q = problem.objectiveCount();
  const Index m = check.values.rows() - q;
  Strings header = joined({{"point"}, numbered("f", q), numbered("se_f", q)});
  for (const char* prefix : {"c_", "se_c_"}) {
    for (const std::string& name : problem.design.constraintNames) header.push_back(prefix + name);
  }
  NumberCsv csv(path, header, execution);
  for (Index c = 0; c < check.values.cols(); ++c) {
    csv.add(check.points[c] + 1);
    csv.addAll(check.values.col(c).head(q));
    csv.addAll(check.errors.col(c).head(q));
    csv.addAll(check.values.col(c).tail(m));
    csv.addAll(check.errors.col(c).tail(m));
    csv.endRow();
  }
  csv.commit();
}

void writeRounds(const MethodResult& method, const ProblemInfo& problem, const std::string& path,
                 const Execution& execution) {
  Strings header{"round", "points", "fev", "seconds", "gradients", "hessians", "accepted", "rejected"};
  for (const std::string& name : joined({{"omega", "radius"}, numbered("n", problem.objectiveCount())})) {
    header.insert(header.end(), {name + "_median", name + "_min", name + "_max"});
  }
  header.insert(header.end(), {"provisional", "phase"});
  NumberCsv csv(path, header, execution);
  for (const RoundRecord& row : method.rounds) {
    csv.add(row.round, row.points, row.work.fev, row.work.seconds, row.work.gradients, row.work.hessians, row.accepted,
            row.rejected);
    csv.addBand(row.omega);
    csv.addBand(row.radius);
    for (const Band& size : row.sizes) csv.addBand(size);
    csv.add(row.estimate ? row.estimate->cols() : 0);
    csv.addWord(row.phase ? keyOf(*row.phase) : "");
    csv.endRow();
  }
  csv.commit();
}

void writeMeasures(const MethodResult& method, const ProblemInfo& problem, const std::string& path,
                   const Execution& execution) {
  std::vector<std::pair<Measure, bool>> columns;  // And whether on the held-out rows.
  for (const bool heldOut : method.heldOut.empty() ? std::vector{false} : std::vector{false, true}) {
    for (const Measure& measure : problem.measures()) columns.emplace_back(measure, heldOut);
  }
  // Scripts may count on the places of the others.
  std::ranges::stable_partition(columns, [](const auto& column) {
    return column.first.key != "parity_ratio" && column.first.key != "balanced_accuracy";
  });
  Strings header = numbered("f", problem.objectiveCount());
  for (const auto& [measure, heldOut] : columns) header.push_back((heldOut ? "test_" : "") + measure.key);
  NumberCsv csv(path, header, execution);
  for (Index p = 0; p < method.front.size(); ++p) {
    csv.addAll(method.front.values.col(p));
    for (const auto& [measure, heldOut] : columns) csv.add(measure.of((heldOut ? method.heldOut : method.training)[p]));
    csv.endRow();
  }
  csv.commit();
}

}  // namespace

std::vector<ResultFile> resultFiles(const RunResult& result) {
  std::vector<ResultFile> files;
  const auto addTable = [&](const std::string& name, auto write, const MethodResult& method) {
    files.push_back({name + ".csv", [write, &method, &result](const std::string& path, const Execution& execution) {
                       write(method, result.problem, path, execution);
                     }});
  };
  const auto addFront = [&](const std::string& name, const Front& front, bool marksFitted) {
    files.push_back(
        {name + ".csv", [&front, &result, marksFitted](const std::string& path, const Execution& execution) {
           writeFront(front, result.problem, marksFitted, path, execution);
         }});
  };
  const bool isSingle = result.spec.task == Task::Solve;
  for (const MethodResult& method : result.methods) {
    const std::string key = fileNamePart(method.key());
    if (isSingle) addTable("trace-" + key, writeTrace, method);
    addFront((isSingle ? "solution-" : "front-") + key, method.front,
             !isSingle && (method.method || method.front.hasFittedPoints()));
    if (!method.rounds.empty()) addTable("rounds-" + key, writeRounds, method);
    if (!method.check.points.empty()) addTable("check-" + key, writeCheck, method);
    if (!method.training.empty()) addTable("measures-" + key, writeMeasures, method);
  }
  if (result.pooled) {
    addFront("pooled", result.pooled->front, false);
    addTable("measures-pooled", writeMeasures, *result.pooled);
  }
  if (!isSingle && result.problem.knownFront.size() > 0) {
    files.push_back({"known-front.csv", [&result](const std::string& path, const Execution& execution) {
                       writeFront({result.problem.knownFront, {}, {}}, result.problem, false, path, execution);
                     }});
  }
  files.push_back({metricsFileName(result.spec.task), [&result](const std::string& path, const Execution& execution) {
                     writeFile(path, metricsTable(result.spec.task, scoresOf(result, execution)).csv());
                   }});
  return files;
}

void writeResultFiles(const RunResult& result, const std::string& folder, const Execution& execution) {
  prepareFolder(folder);
  const std::vector<ResultFile> files = resultFiles(result);
  execution.forEach(std::ssize(files), [&](Index k) { files[k].write(folder + "/" + files[k].name, execution); });
}

TextTable metricsTable(Task task, const std::vector<Score>& scores) {
  TextTable table{"Metrics", {"method"}};
  for (const ScoreColumn& column : scoreColumns(task)) table.header.emplace_back(column.key);
  table.header.insert(table.header.end(), {"stop", "undefined"});
  if (task == Task::Front) table.header.insert(table.header.end(), {"reference", "remarks", "hypervolume_error"});
  for (const Score& score : scores) {
    Strings& row = table.rows.emplace_back(1, score.name);
    Strings reasons;
    for (const ScoreColumn& column : scoreColumns(task)) {
      const Metric metric = column.of(score);
      row.push_back(metric.isDefined() ? exactText(metric.value) : "");
      if (!metric.isDefined() && !(score.isImported && metric.whyUndefined == score.steps.whyUndefined))
        reasons.push_back(column.key + (": " + metric.whyUndefined));
    }
    row.insert(row.end(), {score.stop ? nameOf(*score.stop).key : "", join(reasons, " / ")});
    if (task == Task::Solve) continue;
    const Metric& volume = score.front.hypervolume;
    row.insert(row.end(),
               {score.reference, join(score.remarks, " "), volume.isDefined() ? exactText(volume.error) : ""});
  }
  for (std::size_t c = 0; c < scoreColumns(task).size(); ++c)
    table.markBest(0, c + 1, bestAmong(scoreColumns(task)[c], scores));
  return table;
}

TextTable readableMetricsTable(Task task, const std::vector<Score>& scores) {
  TextTable table{"Metrics", {"method"}};
  for (const ScoreColumn& column : scoreColumns(task)) table.header.emplace_back(column.key);
  for (const Score& score : scores) table.rows.emplace_back(1, score.name);
  for (const ScoreColumn& column : scoreColumns(task)) {
    const Strings texts = columnTexts(column, scores);
    for (std::size_t row = 0; row < texts.size(); ++row) table.rows[row].push_back(texts[row]);
  }
  return table;
}

}  // namespace smop
