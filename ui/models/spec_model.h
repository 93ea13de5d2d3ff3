#pragma once

#include <QObject>
#include <map>

#include "core/run/option.h"

namespace smop {

/// The RunSpec that a set of forms edits. It holds valid values only, and remembers which fields say something else.
class SpecModel : public QObject {
  Q_OBJECT

 public:
  explicit SpecModel(RunSpec spec, QObject* parent = nullptr) : QObject(parent), spec_(std::move(spec)) {}

  const RunSpec& spec() const { return spec_; }
  void setSpec(RunSpec spec);
  void setProblem(ProblemSpec problem);
  /// In place: it stays the same entry, and leaves no earlier problem behind.
  void editProblem(const std::function<void(ProblemSpec&)>& edit);
  void setTask(Task task);
  /// Choosing a preset also resets the options that presets differ in.
  void set(const std::string& name, const Strings& values);

  /// The problems that have been replaced, as they were left, newest first. So nothing typed is lost.
  const std::vector<ProblemSpec>& earlierProblems() const { return earlier_; }
  void setEarlierProblems(std::vector<ProblemSpec> problems);

  QString fault(const std::string& name) const;
  /// Throws InputError for the first field that is wrong.
  RunSpec validSpec() const;

 signals:
  void changed();

 private:
  void replaceProblem(ProblemSpec problem);

  RunSpec spec_;
  std::vector<ProblemSpec> earlier_;
  std::map<std::string, std::string> faults_;
};

}  // namespace smop
