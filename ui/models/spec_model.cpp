#include "ui/models/spec_model.h"

#include "core/base/errors.h"
#include "core/run/settings.h"

namespace smop {

void SpecModel::replaceProblem(ProblemSpec problem) {
  const auto identity = [](const ProblemSpec& p) {
    return std::tie(p.builtIn, p.formulas, p.dataset, p.data.path, p.text, p.variables, p.constraints);
  };
  ProblemSpec old = std::exchange(spec_.problem, std::move(problem));
  std::erase_if(earlier_, [&](const ProblemSpec& p) {
    return identity(p) == identity(old) || identity(p) == identity(spec_.problem);
  });
  const bool isUntouched = old == ProblemSpec{.builtIn = old.builtIn};
  if (identity(old) != identity(spec_.problem) && !isUntouched) earlier_.insert(earlier_.begin(), std::move(old));
}

void SpecModel::setSpec(RunSpec spec) {
  replaceProblem(spec.problem);
  spec_ = std::move(spec);
  faults_.clear();
  emit changed();
}

void SpecModel::setProblem(ProblemSpec problem) {
  replaceProblem(std::move(problem));
  std::erase_if(faults_, [](const auto& fault) { return findOption(fault.first).section < Section::Run; });
  emit changed();
}

void SpecModel::editProblem(const std::function<void(ProblemSpec&)>& edit) {
  edit(spec_.problem);
  emit changed();
}

void SpecModel::setEarlierProblems(std::vector<ProblemSpec> problems) {
  earlier_ = std::move(problems);
  emit changed();
}

void SpecModel::setTask(Task task) {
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
