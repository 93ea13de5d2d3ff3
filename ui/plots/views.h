#pragma once

#include <QString>
#include <optional>
#include <vector>

#include "core/run/run_result.h"

namespace smop {

enum class View : std::uint8_t {
  Fronts,  ///< In the geometry that suits them.
  FrontPanels,
  TrainingGap,  ///< The fronts themselves, until they are measured.
  RealGap,      ///< That, beside the held-out rows.
  Pairs,
  Parallel,
  Variables,
  Decision,
  Measures,
  Distance,
  Race,      ///< For single runs, the radius.
  RunOmega,  ///< Of a single run, or of the one that was followed.
  RunSampleSize,
  Omega,
  SampleSize,
  Radius,
  CostInFev,
  CostInSeconds,
  Outcome,  ///< Of the chosen point.
};

/// The name under which a view is stored.
QString keyOf(View view);
std::optional<View> viewWithKey(const QString& key);
bool showsPoints(View view);

struct OfferedView {
  View view;
  QString label;
  bool operator==(const OfferedView&) const = default;
};

/// What a page's large plot can show of the run. The first is the default.
std::vector<OfferedView> comparingViews(const RunResult& run, bool hasRivals);
std::vector<OfferedView> choosingViews(const RunResult& run);

}  // namespace smop
