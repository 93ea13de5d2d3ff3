#include "core/run/target_units.h"

namespace smop {

IterationRecord inUnits(const TargetUnits& units, IterationRecord record) {
  record.values *= units.scale * units.scale;
  for (double* length : {&record.omega, &record.step.omegaModel, &record.step.radius}) *length *= units.scale;
  return record;
}

RoundRecord inUnits(const TargetUnits& units, RoundRecord record) {
  if (units == TargetUnits()) return record;
  for (auto* values : {&record.values, &record.estimate}) {
    if (*values) *values = std::make_shared<Matrix>(**values * (units.scale * units.scale));
  }
  for (Band* band : {&record.omega, &record.radius})
    *band = {units.scale * band->low, units.scale * band->middle, units.scale * band->high};
  for (IterationRecord& step : record.followed) step = inUnits(units, std::move(step));
  return record;
}

Front inUnits(const TargetUnits& units, Front front) {
  if (units == TargetUnits() || front.size() == 0) return front;
  front.values *= units.scale * units.scale;
  front.omegas *= units.scale;
  front.caveats.theirMedianOmega *= units.scale;
  front.points *= units.scale;
  front.points.bottomRows(1).array() += units.centre;
  return front;
}

}  // namespace smop
