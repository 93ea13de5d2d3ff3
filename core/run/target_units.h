#pragma once

#include "core/front/front.h"
#include "core/loss/signed_rows.h"

// A numeric target is standardised for the solvers, so that their radii and tolerances suit prices as well as rates.
// These turn what they report back into the file's units. The squared loss and its ridge term scale alike, so that
// changes no result.
namespace smop {

IterationRecord inUnits(const TargetUnits& units, IterationRecord record);
RoundRecord inUnits(const TargetUnits& units, RoundRecord record);
Front inUnits(const TargetUnits& units, Front front);

}  // namespace smop
