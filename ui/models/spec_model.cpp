#include "ui/models/spec_model.h"

#include "core/base/errors.h"
#include "ui/common/control_names.h"

namespace smop {

RunSpec withPreset(RunSpec spec, Preset preset) {
  if (std::exchange(spec.preset, preset) == preset) return spec;
  const RunSpec defaults = RunSpec::defaults(spec.task, preset);
  for (const Option& option : optionTable()) {
    if (option.section >= Section::TrustRegion) option.set(spec, option.get(defaults));
  }
  return spec;
}

void SpecModel::applyPreset(Preset preset) {
  if (preset != spec_.preset)
    std::erase_if(faults_, [](const auto& fault) { return findOption(fault.first).section >= Section::TrustRegion; });
  spec_ = withPreset(spec_, preset);
}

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

void SpecModel::takeUp(ProblemSpec problem, Approach approach) {
  applyPreset(approach == Approach::CompareAsPublished ? Preset::Paper : Preset::Refined);
  spec_.task = Task::Front;
  spec_.methods = RunSpec::defaults(spec_.task, spec_.preset).methods;
  if (approach == Approach::Answer) spec_.methods.resize(1);
  setProblem(std::move(problem));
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

void SpecModel::setPreset(Preset preset) {
  applyPreset(preset);
  emit changed();
}

void SpecModel::set(const std::string& name, const Strings& values) {
  try {
    RunSpec edited = spec_;
    findOption(name).set(edited, values);
    const Preset preset = std::exchange(edited.preset, spec_.preset);
    spec_ = std::move(edited);
    faults_.erase(name);
    applyPreset(preset);
  } catch (const InputError& error) {
    faults_[name] = error.what();
  }
  emit changed();
}

void SpecModel::setTraits(const ProblemTraits& traits) {
  if (std::exchange(traits_, traits) != traits) emit changed();
}

bool SpecModel::applies(const Option& option) const {
  if ((option.name == "samples" || option.name == "draws") && !traits_.hasRandomParameters &&
      spec_.problem.noise().width == 0)
    return false;
  return option.applies(spec_) && (option.name != "box" || traits_.hasUnboundedVariable);
}

ProblemSpec SpecModel::asLastLeft(const ProblemSpec& fresh) const {
  const auto isSame = [&fresh](const ProblemSpec& other) {
    return !other.isTyped() && other.builtIn == fresh.builtIn && lowerCase(other.dataset) == lowerCase(fresh.dataset) &&
           other.data.path == fresh.data.path;
  };
  if (isSame(spec_.problem)) return spec_.problem;
  const auto found = std::ranges::find_if(earlier_, isSame);
  return found == earlier_.end() ? fresh : *found;
}

QString SpecModel::fault(const std::string& name) const {
  return faults_.contains(name) ? withControlNames(QString::fromStdString(faults_.at(name))) : QString();
}

RunSpec SpecModel::checkedSpec() const {
  for (const auto& [name, message] : faults_) {
    if (applies(findOption(name))) throw InputError(fault(name).toStdString());
  }
  return spec_;
}

}  // namespace smop
