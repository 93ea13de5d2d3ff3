#pragma once

#include <vector>

#include "core/solver/descent.h"
#include "core/solver/steps/box_subproblem.h"

namespace smop {

/// The model of a descent within bounds and constraints, with what it has learnt on the way.
///
/// Its rows are the scalarisation's entries and then the constraints. Each is linearised but for its kinks, the
/// curvature is the Lagrangian's, and the region is a box in scaled variables. Steps are judged by the merit: the
/// scalarisation plus an exact penalty.
class LagrangianModel {
 public:
  LagrangianModel(const Evaluator& evaluator, const Scalarisation& scalarisation);

  struct Step {
    Vector x;
    double decrease = 0;  ///< Of the merit, as predicted.
    double rounding = 0;  ///< A change in the merit below this means nothing.
    double length = 0;    ///< In the radius's units.
  };

  using HessianSource = std::function<StructuredHessian(Index function, const KinkMultipliers& ofKinks)>;

  /// The evaluation is at x, with gradients.
  Step propose(const Vector& x, const Evaluation& at, const HessianSource& hessianOf, double radius);
  double merit(const Evaluation& at) const;

  /// After the proposal has failed. Returns whether the cause is a kink that the evaluations do not show, and which the
  /// model now knows.
  bool learnFromFailure(const Evaluation& atTrial);
  /// The second-order correction: a step that makes up for the rows' curvature, as the failed one revealed it.
  Vector correctedStep(const Evaluation& atTrial);
  /// Whether the constraints are as nearly met as a step could make them.
  bool isSettled(const Evaluation& at) const;
  void leavePoint();

 private:
  /// A cutting plane, as in bundle methods: a row's tangent at another point. Beyond a kink, it tells what the tangent
  /// here cannot.
  struct Cut {
    Index row = 0;
    Vector x;
    double value = 0;
    Vector gradient;
  };

  /// A piece is a factor times a row's tangent.
  struct Piece {
    Index row = 0;
    double factor = 0;
    bool isCut = false;
  };

  Index objectiveRows() const { return scalarisation_.weights.rows(); }
  ConstraintShape constraintOf(Index row) const;
  Vector rowValues(const Evaluation& at) const;
  Vector rowGradient(const Evaluation& at, Index row) const;
  void takeSlopes(const Evaluation& at);
  double violationOfRow(Index row, double value) const;
  double meritOf(const Vector& rows) const;

  bool hasKinks(Index row) const;
  void linearise(double radius);
  void addKinks();
  void addRow(Index row, double factor, Index group, std::vector<double>& levels);
  void formHessian(const HessianSource& hessianOf, double radius);
  void solve();
  Vector predictedRows() const;
  void choosePenalties(const Vector& predicted, double curvatureTerm);
  Vector pointAfter(const Vector& step) const;
  void addCut(Cut cut);

  Evaluator evaluator_;
  Scalarisation scalarisation_;
  Vector multipliers_;  ///< Of the rows. Empty when they have to be estimated.
  Vector penalties_;    ///< Of the rows; those of the scalarisation's are unused.
  double margin_;
  std::vector<Cut> cuts_;
  std::vector<KinkMultipliers> ofKinks_;  ///< For each function.

  // At the current point.
  Vector x_;
  Vector scales_;
  Vector units_;
  Vector values_;
  std::vector<SparseVector> slopes_;  ///< Of the rows, by the scaled variables.
  Vector lengths_;                    ///< Of those.
  std::vector<Kinks> kinks_;
  bool hasHessian_ = false;
  int failures_ = 0;
  double steepness_ = 0;
  double failedPromise_ = kInfinity;
  PiecewiseModel model_;
  std::vector<Piece> pieces_;
  std::vector<std::pair<Index, Index>>
      kinkNumbers_;  ///< For each of the model's: the function, and which of its kinks.
  PiecewiseStep solution_;
};

}  // namespace smop
