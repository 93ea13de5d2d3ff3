#pragma once

#include <span>
#include <vector>

#include "core/front/correction/correction_rule.h"
#include "core/front/round_log.h"

namespace smop {

/// Its minimiser is the end of the front at which this objective is least.
Scalarisation scalarisationOfEnd(const Shape& shape, Index objective, double scale);

/// What a round has found, or was about to evaluate. If the round is cut short, this is what can be saved of it.
struct Salvage {
  FrontPoints evaluated;  ///< Some have no ω yet, and then have their derivatives.
  FrontPoints pending;    ///< Their values are estimates, or empty.
};

/// The corrector of a predictor-corrector method: it turns starts and guesses into critical points of its context's
/// objectives, which may be a sample of the problem's.
///
/// Hillermeier, "Nonlinear Multiobjective Optimization: A Generalized Homotopy Approach", 2001, follows a front so.
class Corrector {
 public:
  Corrector(SolverContext context, std::shared_ptr<const CorrectionRule> rule, const FrontOptions& options,
            RoundLog& log, Salvage& salvage);

  const SolverContext& context() const { return context_; }
  const Evaluator& evaluator() const { return context_.evaluator; }
  const Shape& shape() const { return context_.evaluator.shape(); }
  const CorrectionRule& rule() const { return *rule_; }
  double tolerance() const { return options_.tolerance; }

  /// Whether a point may be part of a front.
  bool admits(const FrontPoint& point) const;

  /// Values, gradients and ω, in one batch. Each x is first moved within the bounds.
  FrontPoints evaluate(std::vector<Vector> xs);
  FrontPoints evaluate(std::span<const Guess> guesses);
  /// Keeps the evaluated guesses that are critical, and descends from the others. The order stays.
  FrontPoints correct(std::span<const Guess> guesses, FrontPoints evaluated, const ScaledFront& front);
  FrontPoints correct(std::span<const Guess> guesses, const ScaledFront& front);

  /// Sets ω for the admitted points that lack it.
  void measure(FrontPoints& points) const;

  Descent descentFrom(FrontPoint evaluated, Scalarisation scalarisation, double strictness) const;
  void run(std::span<Descent> descents);
  /// Runs the descents, and returns where they end.
  FrontPoints finish(std::vector<Descent> descents);

 private:
  Support supportOf(const Scalarisation& scalarisation) const;
  FrontPoints evaluateWithoutOmega(std::vector<Vector> xs);
  void measureOrKeep(FrontPoints& points);
  void keep(std::span<Descent> interrupted);
  FrontPoint pointOf(Vector x, Evaluation at);

  SolverContext context_;
  std::shared_ptr<const CorrectionRule> rule_;
  FrontOptions options_;
  RoundLog& log_;
  Salvage& salvage_;
};

}  // namespace smop
