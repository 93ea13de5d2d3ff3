#include "ui/models/run_names.h"

#include <algorithm>

#include "core/run/option.h"

namespace smop {
namespace {

std::string baseName(const RunSpec& spec) {
  // The preset of a lone refined run goes without saying.
  const char* preset = spec.preset == Preset::Paper ? ", as published" : spec.methods.size() > 1 ? ", refined" : "";
  return titleOf(spec.problem) + preset + (spec.task == Task::Solve ? ", single" : "");
}

Strings differences(const RunSpec& spec, const RunSpec& other) {
  Strings found;
  for (const Option& option : optionTable()) {
    // Of a problem's text, the line that differs.
    const Strings values = split(join(option.get(spec), "\n"), '\n');
    const Strings before = split(join(option.get(other), "\n"), '\n');
    if (!option.applies(spec) || values == before) continue;
    const auto changed =
        std::ranges::find_if(values, [&](const std::string& value) { return std::ranges::count(before, value) == 0; });
    const std::string value = changed == values.end() ? join(values, " ") : *changed;
    if (option.name == "problem-text") {
      found.push_back(changed == values.end() ? "edited" : inQuotes(trimmed(value)));
    } else {
      found.push_back(option.name + " " + (value.empty() ? "default" : value));
    }
  }
  return found;
}

}  // namespace

std::string subjectOf(const ProblemSpec& problem) {
  std::string_view group = problem.data.group;
  if (group.ends_with(":each")) group.remove_suffix(std::string_view(":each").size());
  const std::string traded = findOption("trade-off").choices[static_cast<std::size_t>(problem.tradeOff)];
  return problem.title() + (problem.isData() && !group.empty() ? " by " + std::string(group) : "") +
         (problem.isData() && problem.tradeOff != TradeOff::Groups ? ", " + traded : "");
}

std::string titleOf(const ProblemSpec& problem) {
  if (problem.isTyped() && problem.file.empty()) return "Your problem";
  return subjectOf(problem) + (problem.data.label.empty() ? "" : ", predicting " + problem.data.label);
}

std::string nameOfRun(const RunSpec& spec, std::span<const RunSpec> earlier) {
  constexpr std::size_t kMostNamed = 2;
  // The first of its name has no differences in it, so all others are read against that one.
  const auto first = std::ranges::find(earlier, baseName(spec), baseName);
  Strings parts = first == earlier.end() ? Strings() : differences(spec, *first);
  if (parts.size() > kMostNamed) {
    parts.resize(kMostNamed);
    parts.back() += "…";
  }
  parts.insert(parts.begin(), baseName(spec));
  return join(parts, ", ");
}

}  // namespace smop
