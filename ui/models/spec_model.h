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
  void setTask(Task task);
  /// Choosing a preset also resets the options that presets differ in.
  void set(const std::string& name, const Strings& values);

  QString fault(const std::string& name) const;
  /// Throws InputError for the first field that is wrong.
  RunSpec validSpec() const;

 signals:
  void changed();

 private:
  RunSpec spec_;
  std::map<std::string, std::string> faults_;
};

}  // namespace smop
