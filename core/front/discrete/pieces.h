#pragma once

#include <map>

#include "core/front/discrete/moves.h"
#include "core/front/front_state.h"

namespace smop {

/// With continuous and discrete variables, each assignment of the discrete ones has a front of its own: a piece. This
/// keeps what is known of the pieces, so as to solve each only where it may beat the others.
///
/// A piece cannot reach below its ideal point, nor into the cone below a point at which a descent has ended. After
/// Eichfelder and Warnow, "A hybrid patch decomposition approach to compute an enclosure for multi-objective
/// mixed-integer convex optimization problems", 2024.
class Pieces {
 public:
  Index count() const { return std::ssize(pieces_); }
  bool knows(const Assignment& assignment) const { return pieces_.contains(assignment); }

  /// Finds the ends of the pieces that these points belong to, setting out from them, and adds those to the front.
  void add(FrontState& state, const std::vector<Vector>& starts);
  /// Lets the pieces try to beat the front's points, and to reach into its holes, with at most that many descents.
  /// Returns how many it took.
  Index challenge(FrontState& state, Index mostDescents);
  /// Whether the front has points that no piece has tried to beat.
  bool hasUnchallenged(const FrontPoints& front) const;

 private:
  struct Piece {
    Vector ideal;               ///< Empty if no feasible point was found.
    FrontPoints known;          ///< Their x and values.
    std::vector<Vector> cones;  ///< No point of the piece is below one of these in every objective.
    Index lastChallenged = 0;   ///< The largest id of a point.
  };
  struct Target;
  struct Contest;

  std::vector<Target> targetsOf(FrontState& state);
  static Index playWave(FrontState& state, std::vector<Contest>& contests, std::vector<Target>& targets, Index width);

  std::map<Assignment, Piece> pieces_;
  Index lastChallenged_ = 0;
};

}  // namespace smop
