#include "core/run/problem_text.h"

#include <filesystem>

#include "core/base/system.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "core/formula/tokens.h"
#include "core/front/front_point.h"
#include "core/table/file_bytes.h"
#include "core/table/file_error.h"
#include "core/table/text_decoding.h"

namespace smop {
namespace {

using formula::Source;

/// NAME=LOW,HIGH as a statement. What is not of that form is left for the editor to mark.
std::string declarationOf(const std::string& flag) {
  const std::size_t equals = flag.find('=');
  const std::string verb =
      trimmed(flag).starts_with("integer ") && formula::tokensOf(flag)[1].text != "=" ? "" : "variable ";
  if (equals == std::string::npos) return verb + flag;
  return verb + std::string(trimmed(flag.substr(0, equals))) + " in [" + flag.substr(equals + 1) + "]";
}

}  // namespace

formula::Sources sourcesOf(const ProblemSpec& problem) {
  formula::Sources sources;
  const auto addFlags = [&](const Strings& flags, Source::Kind kind, const char* name) {
    for (std::size_t k = 0; k < flags.size(); ++k) sources.push_back({flags[k], kind, name + std::to_string(k + 1)});
  };
  addFlags(problem.variables, Source::Kind::Variable, "Variable ");
  if (!problem.text.empty()) sources.push_back({problem.text, Source::Kind::Lines, problem.file});
  if (isInGallery(problem.builtIn))
    sources.push_back({galleryText(problem.builtIn), Source::Kind::Lines, problem.builtIn});
  addFlags(isTestProblem(problem.builtIn) ? testProblem(problem.builtIn, problem.dimension).formulas : problem.formulas,
           Source::Kind::Objective, "Objective ");
  addFlags(problem.constraints, Source::Kind::Constraint, "Constraint ");
  return sources;
}

std::string editableText(const ProblemSpec& problem) {
  const formula::Sources sources = sourcesOf(problem);
  Strings lines;
  for (const auto& [text, kind, name, typed] : sources) {
    const bool needsVerb = kind == Source::Kind::Objective && !problem.variables.empty() &&
                           !formula::isKeyword(lowerCase(formula::tokensOf(text).front().text));
    lines.push_back(kind == Source::Kind::Variable     ? declarationOf(text)
                    : kind == Source::Kind::Constraint ? "subject to " + text
                                                       : (needsVerb ? "minimise " : "") + text);
  }
  return join(lines, "\n");
}

std::shared_ptr<const formula::StatedProblem> stateProblem(const formula::Sources& sources,
                                                           const formula::FileAccess& access) {
  auto problem = std::make_shared<formula::StatedProblem>(formula::compile(sources, access));
  const auto text = std::ranges::find(sources, Source::Kind::Lines, &Source::kind);
  const bool isText = text != sources.end();
  const std::string place = isText && !text->name.empty() ? text->name + ": " : "";
  if (const Index count = std::ssize(problem->objectives); count < 2 || count > kMaxObjectives) {
    throw InputError(place + "Give from 2 to " + countText(kMaxObjectives) + " objectives" +
                     (isText ? "" : " (--objective)") + ", not " + countText(count) + ".");
  }
  if (problem->variables.empty()) throw InputError(place + "No objective uses a variable. Write them in x1, x2, ...");
  return problem;
}

formula::FileAccess fileAccessOf(const ProblemSpec& problem, const Monitor& monitor) {
  return {os::textOf(os::pathOf(problem.file).parent_path()), problem.data.read, monitor};
}

std::shared_ptr<const formula::StatedProblem> statedProblemOf(const ProblemSpec& problem, const Monitor& monitor) {
  return stateProblem(sourcesOf(withText(problem)), fileAccessOf(problem, monitor));
}

std::string readProblemText(const std::string& path) {
  constexpr std::uintmax_t kWidestEncoding = 4;
  std::error_code unknown;
  if (const auto size = std::filesystem::file_size(os::pathOf(path), unknown);
      !unknown && size > kWidestEncoding * formula::limits::kBytes)
    refuse(path, "a problem has at most " + countText(formula::limits::kBytes, "byte") + ".");
  Strings notices;
  std::string text = decodeText(readRawFile(path, {}), "", path, notices);
  if (trimmed(text).empty()) refuse(path, "the file is empty.");
  return text;
}

ProblemSpec withText(ProblemSpec problem) {
  if (problem.text.empty() && !problem.file.empty()) problem.text = readProblemText(problem.file);
  return problem;
}

Box startBoxOf(const ProblemSpec& problem) {
  if (problem.box) return *problem.box;
  return isTestProblem(problem.builtIn) ? testProblem(problem.builtIn, 1).startBox : Box{-2, 2};
}

}  // namespace smop
