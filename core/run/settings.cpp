#include "core/run/settings.h"

#include <algorithm>
#include <filesystem>

#include "core/base/errors.h"

#include "core/base/system.h"
#include "core/run/option.h"
#include "core/run/problem_text.h"

namespace smop {
namespace {

/// A method that cannot take part is left out of the run, unless that would leave none.
void checkMethods(const RunSpec& spec, bool isConstrained) {
  Strings able;
  bool hasAble = false;
  for (const Method method : Method::all()) {
    if (!obstacleTo(method, spec.task, isConstrained).empty()) continue;
    able.emplace_back(method->label);
    hasAble = hasAble || std::ranges::count(spec.methods, method) > 0;
  }
  if (!hasAble) {
    const Method first = spec.methods.front();
    throw InputError(first->label + (" " + obstacleTo(first, spec.task, isConstrained)) + ". Choose from " +
                     join(able, ", ") + ".");
  }
  // The published method has no bounds or constraints.
  if (!isConstrained || std::ranges::none_of(spec.methods, [](Method method) { return method->usesTrustRegion; }))
    return;
  const std::string fact = " cannot handle bounds or constraints, and this problem has some. ";
  if (spec.task == Task::Front && spec.front.procedure == Procedure::Paper)
    throw InputError("The paper's front procedure" + fact + "Use the preset refined.");
  if (spec.solver.trustRegion.order == ModelOrder::First)
    throw InputError("The paper's first-order model" + fact + "Use the preset refined.");
}

}  // namespace

std::string obstacleTo(Method method, Task task, bool isConstrained) {
  if (!suits(method, task)) return "makes whole fronts only, and no single runs";
  return isConstrained && !method->takesConstraints ? "cannot handle bounds or constraints" : "";
}

RunSpec specFrom(Task task, const Settings& settings) {
  RunSpec spec = RunSpec::defaults(task, Preset::Refined);
  if (const auto preset = settings.find("preset"); preset != settings.end()) {
    findOption("preset").set(spec, preset->second);
    spec = RunSpec::defaults(task, spec.preset);
  }
  for (const auto& [name, values] : settings) findOption(name).set(spec, values);
  return spec;
}

namespace {

void validateOptions(const RunSpec& spec) {
  for (const Option& option : optionTable()) {
    RunSpec scratch;
    option.set(scratch, option.get(spec));
  }
  const ProblemSpec& problem = spec.problem;
  const std::array given{!problem.builtIn.empty(), !problem.formulas.empty(), !problem.dataset.empty(),
                         !problem.data.path.empty(), !problem.text.empty() || !problem.file.empty()};
  if (std::ranges::count(given, true) != 1)
    throw InputError("Give one problem: --problem, --problem-file, --objective, --dataset or --data.");
  if (problem.isData() && !(problem.variables.empty() && problem.constraints.empty()))
    throw InputError("A data set takes no --variable or --constraint.");
  if (problem.isData() && problem.data.loss == Loss::Squared && problem.tradeOff != TradeOff::Groups)
    throw InputError(
        "A gap between rates (--trade-off) needs a label with two classes. A quantity has only the trade-off groups.");
  const TrustRegionOptions& region = spec.solver.trustRegion;
  if (region.radius < region.minRadius || region.radius > region.maxRadius) {
    findOption("radius").refuse(exactText(region.radius), "from --min-radius, " + exactText(region.minRadius) +
                                                              ", to --max-radius, " + exactText(region.maxRadius));
  }
}

}  // namespace

std::shared_ptr<const formula::StatedProblem> validate(const RunSpec& spec, const Monitor& monitor) {
  validateOptions(spec);
  auto stated = spec.problem.isData() ? nullptr : statedProblemOf(spec.problem, monitor);
  checkMethods(spec, stated && stated->isConstrained());
  if (spec.task == Task::Solve && stated && std::ranges::all_of(stated->variables, &formula::Variable::isDiscrete))
    throw InputError("A single run follows slopes, and no variable of this problem is continuous. Ask for a front.");
  return stated;
}

void validateWithoutFiles(const RunSpec& spec) {
  if (spec.problem.quotesFiles()) return validateOptions(spec);
  validate(spec);
}

Settings allSettings(const RunSpec& spec) {
  Settings settings;
  for (const Option& option : optionTable()) settings[option.name] = option.get(spec);
  return settings;
}

Settings changedSettings(const RunSpec& spec) {
  const RunSpec defaults = RunSpec::defaults(spec.task, spec.preset);
  Settings settings;
  for (const Option& option : optionTable()) {
    if (option.get(spec) != option.get(defaults)) settings[option.name] = option.get(spec);
  }
  for (const char* name : {"preset", "seed", "method"}) settings[name] = findOption(name).get(spec);
  return settings;
}

RunSpec withAbsolutePaths(RunSpec spec) {
  for (std::string* path : {&spec.problem.data.path, &spec.problem.data.testPath, &spec.problem.file}) {
    if (!path->empty()) *path = os::textOf(std::filesystem::absolute(os::pathOf(*path)));
  }
  return spec;
}

std::string commandLine(const RunSpec& spec) {
  const Settings settings = changedSettings(spec);
  std::string command = std::string("smop ") + nameOf(spec.task);
  for (const Option& option : optionTable()) {
    if (!settings.contains(option.name) || !option.applies(spec)) continue;
    for (const std::string& value : settings.at(option.name))
      command += " --" + option.name + (option.kind == Option::Kind::Switch ? "" : " " + os::shellQuoted(value));
  }
  return command;
}

}  // namespace smop
