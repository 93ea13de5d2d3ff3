#include "core/run/run_spec.h"

#include <filesystem>

#include "core/data/synthetic.h"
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

Noise ProblemSpec::noise() const {
  return {noiseWidth.value_or(isTestProblem(builtIn) ? Noise().width : 0), noiseSamples};
}

std::string ProblemSpec::title() const {
  if (!file.empty()) return std::filesystem::path(file).stem().string();
  if (isTyped()) return "formulas";
  if (!data.path.empty()) return std::filesystem::path(data.path).filename().string();
  return dataset.empty() ? builtIn : dataset;
}

RunSpec RunSpec::defaults(Task task, Preset preset) {
  RunSpec spec{task, preset};
  spec.methods = task == Task::Front ? std::vector{Method::SmopS, Method::Dmop}
                                     : std::vector(kAllMethods.begin(), kAllMethods.end());
  if (preset == Preset::Refined) {
    spec.solver = SolverOptions::secondOrder();
    spec.front.procedure = Procedure::Refined;
  }
  return spec;
}

MethodName nameOf(Method method) {
  constexpr std::array<MethodName, 4> kNames{{
      {"smop", "SMOP", "Stochastic trust region, with the sample sizes that the theory asks for."},
      {"smop-s", "SMOP-S", "Stochastic trust region whose samples grow in sixteenths as the radius shrinks."},
      {"dmop", "DMOP", "Deterministic trust region: every term at every iteration."},
      {"smg", "SMG", "Liu and Vicente's stochastic multi-gradient method."},
  }};
  return kNames[static_cast<std::size_t>(method)];
}

const char* nameOf(Task task) { return task == Task::Solve ? "solve" : "front"; }

}  // namespace smop
