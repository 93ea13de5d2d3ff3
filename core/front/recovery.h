#pragma once

#include "core/front/front_state.h"

namespace smop {

// After a round that was cut short. Neither throws LimitReached.

/// Adds the points that the round had evaluated to the front. If that is still empty, the best of the others follow.
void recoverRound(FrontState& state);

/// Also evaluates a provisional front and the round's other points on all terms, the most telling first, for about that
/// many seconds and within the budget. One point is evaluated however small the limit on FEV is.
void recoverFront(FrontState& state, double seconds);

}  // namespace smop
