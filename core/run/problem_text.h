#pragma once

#include <memory>

#include "core/formula/stated_problem.h"
#include "core/run/run_spec.h"

// A problem that is not a data set, as text in the problem language.
namespace smop {

/// Its text, a built-in problem's, and the flags that add to either.
formula::Sources sourcesOf(const ProblemSpec& problem);
/// All of that as one text, for the editor.
std::string editableText(const ProblemSpec& problem);

/// Compiles the sources and checks that they state a whole problem. Throws InputError.
std::shared_ptr<const formula::StatedProblem> stateProblem(const formula::Sources& sources,
                                                           const formula::FileAccess& access = {});
/// Files are looked for beside the problem's own.
formula::FileAccess fileAccessOf(const ProblemSpec& problem, const Monitor& monitor);
std::shared_ptr<const formula::StatedProblem> statedProblemOf(const ProblemSpec& problem, const Monitor& monitor);

std::string readProblemText(const std::string& path);
/// With the text of its file, if it has only the name. A stored run then needs no file.
ProblemSpec withText(ProblemSpec problem);

Box startBoxOf(const ProblemSpec& problem);

}  // namespace smop
