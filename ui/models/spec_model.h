#pragma once

#include <QObject>
#include <map>

#include "core/run/option.h"

namespace smop {

/// How a problem is taken up: by a race of SMOP-S and DMOP, or by one method for its answer.
enum class Approach : std::uint8_t { CompareAsPublished, CompareRefined, Answer };

/// What only compiling a problem's text tells. The defaults hide no field.
struct ProblemTraits {
  bool hasRandomParameters = true;
  bool hasUnboundedVariable = true;
  bool isConstrained = false;
  bool hasTables = false;
  bool operator==(const ProblemTraits&) const = default;
};

/// With the preset's own values for the options that presets differ in, unless it has the preset already.
RunSpec withPreset(RunSpec spec, Preset preset);

/// The RunSpec that a set of forms edits. It holds valid values only, and remembers which fields say something else.
class SpecModel : public QObject {
  Q_OBJECT

 public:
  explicit SpecModel(RunSpec spec, QObject* parent = nullptr) : QObject(parent), spec_(std::move(spec)) {}

  const RunSpec& spec() const { return spec_; }
  void setSpec(RunSpec spec);
  void setProblem(ProblemSpec problem);
  /// The problem, with the task, methods and preset of the approach.
  void takeUp(ProblemSpec problem, Approach approach);
  /// In place: it stays the same entry, and leaves no earlier problem behind.
  void editProblem(const std::function<void(ProblemSpec&)>& edit);
  void setTask(Task task);
  void setPreset(Preset preset);
  void set(const std::string& name, const Strings& values);

  const ProblemTraits& traits() const { return traits_; }
  void setTraits(const ProblemTraits& traits);
  /// Whether the option would do anything.
  bool applies(const Option& option) const;

  /// The problems that have been replaced, as they were left, newest first. So nothing typed is lost.
  const std::vector<ProblemSpec>& earlierProblems() const { return earlier_; }
  void setEarlierProblems(std::vector<ProblemSpec> problems);
  /// The same built-in problem, data set or file as it was last set up, or else `fresh`.
  ProblemSpec asLastLeft(const ProblemSpec& fresh) const;

  bool hasFaults() const { return !faults_.empty(); }
  QString fault(const std::string& name) const;
  /// Throws InputError for the first field that is wrong. Whether the fields agree is left to the run, which is on a
  /// worker.
  RunSpec checkedSpec() const;

 signals:
  void changed();

 private:
  void replaceProblem(ProblemSpec problem);
  void applyPreset(Preset preset);

  RunSpec spec_;
  ProblemTraits traits_;
  std::vector<ProblemSpec> earlier_;
  std::map<std::string, std::string> faults_;
};

}  // namespace smop
