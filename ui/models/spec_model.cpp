#include "ui/models/spec_model.h"

#include "core/base/errors.h"
#include "core/run/settings.h"

namespace smop {

void SpecModel::setSpec(RunSpec spec) {
  spec_ = std::move(spec);
  faults_.clear();
  emit changed();
}

void SpecModel::setProblem(ProblemSpec problem) {
  spec_.problem = std::move(problem);
  std::erase_if(faults_, [](const auto& fault) { return findOption(fault.first).section < Section::Run; });
  emit changed();
}

void SpecModel::setTask(Task task) {
  if (spec_.methods == RunSpec::defaults(spec_.task, spec_.preset).methods)
    spec_.methods = RunSpec::defaults(task, spec_.preset).methods;
  spec_.task = task;
  emit changed();
}

void SpecModel::set(const std::string& name, const Strings& values) {
  try {
    RunSpec edited = spec_;
    findOption(name).set(edited, values);
    spec_ = std::move(edited);
    faults_.erase(name);
  } catch (const InputError& error) {
    faults_[name] = error.what();
  }
  const RunSpec defaults = RunSpec::defaults(spec_.task, spec_.preset);
  for (const Option& option : optionTable()) {
    if (name != "preset" || option.section < Section::TrustRegion) continue;
    option.set(spec_, option.get(defaults));
    faults_.erase(option.name);
  }
  emit changed();
}

QString SpecModel::fault(const std::string& name) const {
  return faults_.contains(name) ? QString::fromStdString(faults_.at(name)) : QString();
}

RunSpec SpecModel::validSpec() const {
  for (const auto& [name, message] : faults_) {
    if (findOption(name).applies(spec_)) throw InputError(message);
  }
  validate(spec_);
  return spec_;
}

}  // namespace smop
