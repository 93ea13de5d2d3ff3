#include "core/study/study_plan.h"

#include <algorithm>

#include "core/base/errors.h"
#include "core/data/catalogue.h"
#include "core/run/option.h"
#include "core/run/problem_text.h"

namespace smop {
namespace {

constexpr std::size_t kMostJobs = 20'000;

struct Setting {
  Strings words;
  Settings overrides;
};

void checkJobCount(std::size_t jobs) {
  if (jobs > kMostJobs) throw InputError("The study has more than the limit of " + countText(kMostJobs) + " jobs.");
}

std::vector<Setting> combinations(const Strings& variations) {
  std::vector<Setting> settings(1);
  for (const std::string& variation : variations) {
    const auto equals = variation.find('=');
    if (equals == std::string::npos)
      throw InputError("A variation (--vary) is " + inQuotes(variation) + ", but must be OPTION=A,B,...");
    const Option& option = findOption(std::string(trimmed(variation.substr(0, equals))));
    if (option.name == "seed" || option.name == "method" || option.section == Section::Problem ||
        settings[0].overrides.contains(option.name)) {
      throw InputError(
          "--" + option.name +
          " cannot be varied here: seeds, methods and problems have lists of their own, and an option is varied once.");
    }
    const Strings values = split(variation.substr(equals + 1), ',');
    checkJobCount(settings.size() * values.size());
    std::vector<Setting> extended;
    for (const Setting& setting : settings) {
      for (const std::string& value : values) {
        if (std::ranges::count(values, value) > 1)
          throw InputError("The variation " + inQuotes(variation) + " repeats a value.");
        extended.emplace_back(setting).words.push_back(option.name + "=" + value);
        extended.back().overrides[option.name] = {value};
      }
    }
    settings = std::move(extended);
  }
  return settings;
}

}  // namespace

StudyPlan planStudy(const StudyDesign& design, bool readsFiles) {
  if (design.problems.empty()) throw InputError("A study needs at least one problem.");
  const std::vector<Setting> settings = combinations(design.variations);
  checkJobCount(design.problems.size() * settings.size() * design.seeds);
  StudyPlan plan;
  std::map<std::string, int> titles;
  for (const Settings& problem : design.problems) {
    std::string title = specFrom(design.task, problem).problem.title();
    if (const int uses = ++titles[title]; uses > 1) title += " (" + std::to_string(uses) + ")";
    for (const Setting& setting : settings) {
      Settings merged = setting.overrides;
      merged.insert(problem.begin(), problem.end());
      merged.insert(design.common.begin(), design.common.end());
      RunSpec spec = withAbsolutePaths(specFrom(design.task, merged));
      spec.problem = withText(spec.problem);
      if (!spec.problem.dataset.empty()) catalogueEntry(spec.problem.dataset);
      for (Index repeat = 0; repeat < design.seeds; ++repeat, ++spec.seed) {
        const bool isChecked = repeat == 0 || repeat + 1 == design.seeds;
        if (isChecked && readsFiles) validate(spec);
        if (isChecked && !readsFiles) validateWithoutFiles(spec);
        plan.push_back(
            {title, setting.words.empty() ? findOption("preset").get(spec).front() : join(setting.words, " "), spec});
      }
    }
  }
  return plan;
}

}  // namespace smop
