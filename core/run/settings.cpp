#include "core/run/settings.h"

#include <algorithm>
#include <filesystem>

#include "core/base/errors.h"
#include "core/formula/formula.h"
#include "core/front/front_point.h"
#include "core/run/option.h"

namespace smop {
namespace {

void validateFormulas(const Strings& formulas) {
  if (formulas.size() < 2 || std::ssize(formulas) > kMaxObjectives) {
    throw InputError("Give from 2 to " + countText(kMaxObjectives) + " objectives (--objective), not " +
                     countText(std::ssize(formulas)) + ".");
  }
  Index variables = 0;
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    const FormulaCheck check = checkFormula(formulas[i]);
    if (check.fault) {
      throw InputError("Objective " + std::to_string(i + 1) + ", " + inQuotes(formulas[i]) + ", at character " +
                       std::to_string(check.fault->position + 1) + ": " + check.fault->message + ".");
    }
    variables = std::max(variables, check.variables);
  }
  if (variables == 0) throw InputError("No objective uses a variable. Write them in x1, x2, ...");
}

}  // namespace

RunSpec specFrom(Task task, const Settings& settings) {
  RunSpec spec = RunSpec::defaults(task, Preset::Refined);
  if (const auto preset = settings.find("preset"); preset != settings.end()) {
    findOption("preset").set(spec, preset->second);
    spec = RunSpec::defaults(task, spec.preset);
  }
  for (const auto& [name, values] : settings) findOption(name).set(spec, values);
  return spec;
}

void validate(const RunSpec& spec) {
  for (const Option& option : optionTable()) {
    RunSpec scratch;
    option.set(scratch, option.get(spec));
  }
  const ProblemSpec& problem = spec.problem;
  const std::array given{!problem.builtIn.empty(), !problem.formulas.empty(), !problem.dataset.empty(),
                         !problem.data.path.empty()};
  if (std::ranges::count(given, true) != 1)
    throw InputError("Give one problem: --problem, --objective, --dataset or --data.");
  if (!problem.formulas.empty()) validateFormulas(problem.formulas);
  const TrustRegionOptions& region = spec.solver.trustRegion;
  if (region.radius < region.minRadius || region.radius > region.maxRadius) {
    findOption("radius").refuse(exactText(region.radius), "from --min-radius, " + exactText(region.minRadius) +
                                                              ", to --max-radius, " + exactText(region.maxRadius));
  }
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
  for (std::string* path : {&spec.problem.data.path, &spec.problem.data.testPath}) {
    if (!path->empty()) *path = std::filesystem::absolute(*path).string();
  }
  return spec;
}

std::string commandLine(const RunSpec& spec) {
  const Settings settings = changedSettings(spec);
  std::string command = std::string("smop ") + nameOf(spec.task);
  for (const Option& option : optionTable()) {
    if (!settings.contains(option.name) || !option.applies(spec)) continue;
    for (const std::string& value : settings.at(option.name)) command += " --" + option.name + " " + shellQuoted(value);
  }
  return command;
}

std::string shellQuoted(const std::string& word) {
  constexpr const char* kPlain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  return "'" + replaceAll(word, "'", R"('\'')") + "'";
}

}  // namespace smop
