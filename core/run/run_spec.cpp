#include "core/run/run_spec.h"

#include "core/base/system.h"
#include "core/data/synthetic.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"

namespace smop {

bool ProblemSpec::isData() const { return builtIn == kSyntheticName || !dataset.empty() || !data.path.empty(); }

void ProblemSpec::setText(std::string whole) {
  text = whole.empty() ? "\n" : std::move(whole);  // Without text it would be a problem of another kind.
  builtIn.clear();
  formulas.clear();
  variables.clear();
  constraints.clear();
}

bool ProblemSpec::quotesFiles() const {
  if (isInGallery(builtIn)) return galleryText(builtIn).find('"') != std::string::npos;
  return text.empty() ? !file.empty() : text.find('"') != std::string::npos;
}

Noise ProblemSpec::noise() const {
  return {noiseWidth.value_or(isTestProblem(builtIn) ? Noise().width : 0), samples.value_or(Noise().samples)};
}

std::string ProblemSpec::title() const {
  if (!file.empty()) return os::textOf(os::pathOf(file).stem());
  if (isTyped()) return "formulas";
  if (!data.path.empty()) return os::textOf(os::pathOf(data.path).filename());
  return dataset.empty() ? builtIn : dataset;
}

RunSpec RunSpec::defaults(Task task, Preset preset) {
  RunSpec spec{task, preset};
  spec.methods = task == Task::Front ? std::vector{Method::named("smop-s"), Method::named("dmop")} : Method::all();
  std::erase_if(spec.methods, [task](Method method) { return !suits(method, task); });
  if (preset == Preset::Refined) {
    spec.solver = SolverOptions::secondOrder();
    spec.front.procedure = Procedure::Refined;
  }
  return spec;
}

bool suits(Method method, Task task) { return task == Task::Front || method->makeDescent != nullptr; }

const char* nameOf(Task task) { return task == Task::Solve ? "solve" : "front"; }

}  // namespace smop
