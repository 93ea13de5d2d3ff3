#pragma once

#include "ui/plots/tracks.h"

namespace smop {

/// A number that each point of a front has.
struct Quantity {
  QString key;
  QString label;

  AxisSpec axis() const { return {.label = label, .key = key}; }
  bool operator==(const Quantity&) const = default;
};

/// `isBrief` leaves out what the objectives have in common, for where there is little room.
Quantity objectiveQuantity(const ProblemInfo& problem, Index objective, bool isBrief = false);
Quantity variableQuantity(const ProblemInfo& problem, Index variable);
/// The objectives, ω, and for a data set the measures.
std::vector<Quantity> colouringQuantities(const ProblemInfo& problem);

/// For each of the track's points; a share is in percent. Empty if the track does not have it.
Vector quantityOf(const Track& track, const QString& key);

/// Empty if no limit applies to the track.
std::vector<bool> filteredOutOf(const Track& track, const Limits& limits);

/// The variables that range widest over the front, in their own order. Those whose range is less than `leastShare`
/// of the widest are left out.
std::vector<Index> widestVariables(const Front& front, const Design& design, Index most, double leastShare = 0);

}  // namespace smop
