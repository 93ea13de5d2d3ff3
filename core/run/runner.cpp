#include "core/run/runner.h"

#include <algorithm>

#include "core/base/errors.h"
#include "core/base/system.h"
#include "core/methods/plan.h"
#include "core/run/problem_text.h"
#include "core/run/settings.h"
#include "core/run/target_units.h"
#include "core/run/undefined_functions.h"
#include "core/solver/single_run.h"

namespace smop {
namespace {

/// One method at work on a single run or a front. Where several methods are one, it fills in the results of them all.
class Contestant {
 public:
  Contestant(const Problem& problem, Method method, const RunSpec& spec, const Execution& execution, bool followsRun)
      : units_(problem.units) {
    const bool isAsPublished = spec.isAsPublished() && method->makeDescent != nullptr;
    account_ = std::make_unique<Account>(execution, spec.budget,
                                         isAsPublished ? Accounting::AsPublished : Accounting::AsEvaluated);
    const MethodSetup setup{method, {*problem.objectives, *account_}, spec.solver, spec.front, spec.seed};
    isDmop_ = isSameAsDmop(setup);
    if (spec.task == Task::Solve) {
      single_ = std::make_unique<SingleRun>(planDescents(setup), spec.single);
    } else {
      builder_ = method->makeFront(setup);
      if (followsRun) builder_->followOneRun();
    }
  }

  bool isSameAs(const Contestant& other) const { return isDmop_ && other.isDmop_; }
  void addResult(MethodResult& result) {
    if (!results_.empty()) result.sameAs = results_.front()->name;
    results_.push_back(&result);
  }
  const MethodResult& result() const { return *results_.front(); }

  void stop(std::optional<StopReason> reason, const std::string& failure = {}) {
    for (MethodResult* result : results_) std::tie(result->stop, result->failure) = std::tie(reason, failure);
  }

  void advance(const ProblemInfo& problem) {
    try {
      single_ ? add(single_->advance()) : add(builder_->advance());
      const auto reason = single_ ? single_->stopReason() : builder_->stopReason();
      const auto function = single_ ? single_->culprit() : builder_->culprit();
      stop(reason, function && reason ? problem.failureOf(*reason, *function) : "");
    } catch (const Cancelled&) {
      stop(StopReason::Request);
    } catch (const std::bad_alloc&) {
      stop(StopReason::OutOfMemory);
    }
  }

  void handOver() {
    try {
      Front& front = results_.front()->front;
      if (single_) single_->makeSolutionExact();
      if (builder_) {
        front = inUnits(units_, concludedFront());
      } else if (const Solution& last = single_->solution(); last.x.size() > 0) {
        front =
            inUnits(units_, Front{last.values, last.x, Vector::Constant(1, last.omega), last.constraints, last.units});
      }
      for (MethodResult* copy : std::span(results_).subspan(1)) copy->front = front;
    } catch (const std::bad_alloc&) {
      stop(StopReason::OutOfMemory);
      builder_.reset();
    }
  }

 private:
  /// Handing the points over takes as much memory again, and some of them are better than none.
  Front concludedFront() {
    for (bool isFirstTry = true;; isFirstTry = false) {
      try {
        if (auto last = isFirstTry ? builder_->conclude() : std::nullopt) add(std::move(*last));
        return builder_->takeFront();
      } catch (const std::bad_alloc&) {
        stop(StopReason::OutOfMemory);
        if (!builder_->dropEveryOtherPoint()) throw;
      }
    }
  }

  void add(const IterationRecord& record) {
    for (MethodResult* result : results_) result->trace.push_back(inUnits(units_, record));
  }
  void add(RoundRecord record) {
    record = inUnits(units_, std::move(record));
    for (MethodResult* result : results_) result->addRound(record);
  }

  TargetUnits units_;
  bool isDmop_ = false;
  std::vector<MethodResult*> results_;
  std::unique_ptr<Account> account_;
  std::unique_ptr<SingleRun> single_;
  std::unique_ptr<FrontBuilder> builder_;
};

/// Linux grants memory that it does not have and kills the program later, so the hopeless case is refused up front.
void checkMemory(const RunSpec& spec, const Objectives& objectives) {
  const auto n = static_cast<double>(objectives.dimension());
  double numbers =
      spec.task == Task::Front ? n * static_cast<double>(spec.front.points * (std::ssize(spec.methods) + 1)) : 0;
  if (spec.solver.trustRegion.curvature == CurvatureForm::Dense)
    numbers += n * n * static_cast<double>(2 * objectives.count() + 4);
  const double needed = numbers * sizeof(double);
  const double installed = os::installedMemory();
  if (needed > installed) {
    throw InputError("With " + countText(objectives.dimension(), "variable") + " this run needs about " +
                     roundedText(needed / 1e9, 3) + " GB of memory, and this computer has " +
                     roundedText(installed / 1e9, 3) + " GB. Ask for fewer points (--points).");
  }
}

}  // namespace

RunResult runExperiment(const RunSpec& asked, DatasetCache& cache, const Monitor& monitor,
                        const RunObserver& observer) {
  RunSpec spec = asked;
  spec.problem = withText(spec.problem);
  const auto stated = validate(spec, monitor);
  Problem problem = loadProblem(spec, cache, monitor, stated);
  std::erase_if(spec.methods, [&](Method method) {
    const std::string obstacle = obstacleTo(method, spec.task, problem.objectives->shape().isConstrained());
    if (!obstacle.empty()) problem.info.notices.push_back(method->label + (" is left out, as it " + obstacle + "."));
    return !obstacle.empty();
  });
  if (spec.task == Task::Solve && !problem.info.design.discrete.empty())
    problem.info.notices.emplace_back(
        "A single run keeps the discrete variables at their start. A front tries others.");
  checkMemory(spec, *problem.objectives);
  RunResult result{withAbsolutePaths(spec), problem.info};
  for (const Method method : spec.methods) result.methods.push_back({method->label, method});
  std::vector<Contestant> contestants;
  for (std::size_t m = 0; m < spec.methods.size(); ++m) {
    Contestant fresh(problem, spec.methods[m], spec, monitor.execution, observer.followsRuns);
    const auto twin = std::ranges::find_if(contestants, [&](const Contestant& other) { return other.isSameAs(fresh); });
    (twin != contestants.end() ? *twin : contestants.emplace_back(std::move(fresh))).addResult(result.methods[m]);
  }
  if (observer.onStart) observer.onStart(result);
  while (std::ranges::any_of(result.methods, [](const MethodResult& method) { return !method.stop; })) {
    const Clock clock = observer.clock ? observer.clock() : Clock::Steps;
    const double horizon = horizonOf(result, clock);
    for (Contestant& contestant : contestants) {
      const MethodResult& method = contestant.result();
      if (!method.stop && monitor.execution.stopToken().isRequested()) contestant.stop(StopReason::Request);
      if (!method.stop && readingOf(clock, method.steps(), method.work()) <= horizon)
        contestant.advance(result.problem);
    }
    if (observer.onStep) observer.onStep(result);
  }
  for (Contestant& contestant : contestants) contestant.handOver();
  if (stated) explainUndefined(result, *stated, *problem.objectives, monitor.execution.unstoppable());
  contestants.clear();
  problem.objectives.reset();  // The check needs as much memory for its own draws.
  if (stated) checkFronts(result, *stated, monitor);
  return result;
}

double horizonOf(const RunResult& result, Clock clock) {
  double behind = kInfinity;
  double largest = 0;
  for (const MethodResult& method : result.methods) {
    const double reading = readingOf(clock, method.steps(), method.work());
    largest = std::max(largest, reading);
    if (!method.stop) behind = std::min(behind, reading);
  }
  return std::min(behind, largest);
}

double progressOf(const RunResult& result) {
  const RunSpec& spec = result.spec;
  const auto share = [](auto done, auto limit) {
    return limit > 0 ? static_cast<double>(done) / static_cast<double>(limit) : 0;
  };
  double sum = 0;
  for (const MethodResult& method : result.methods) {
    const double done =
        std::max({share(std::ssize(method.trace), spec.single.maxIterations),
                  share(std::ssize(method.rounds), spec.front.maxRounds),
                  share(method.rounds.empty() ? 0 : method.rounds.back().points, spec.front.points),
                  share(method.work().fev, spec.budget.fev), share(method.work().seconds, spec.budget.seconds)});
    sum += method.stop ? 1 : std::min(done, 1.0);
  }
  return share(sum, result.methods.size());
}

}  // namespace smop
