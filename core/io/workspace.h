#pragma once

#include <QJsonObject>
#include <memory>
#include <string>
#include <vector>

#include "core/io/figure_settings.h"
#include "core/io/result_files.h"

// Version 1 lacks earlier problems, figure settings and the view; 2 a problem's names, bounds, constraints and
// trade-off; 3 phases, fitted marks and remarks; and 4 the check. A view with a "page" is from the window of five
// pages.
namespace smop {

/// A point of a run: `method` counts the run's methods from 0.
struct PointRef {
  static constexpr Index kPooled = -1;
  Index method = 0;
  Index point = 0;
  bool operator==(const PointRef&) const = default;
};

struct Pin {
  std::string name;
  PointRef point;
};

struct SavedRun {
  std::string name;
  std::shared_ptr<const RunResult> result;
  bool shown = true;
  std::vector<Pin> pins = {};
};

struct Workspace {
  RunSpec settings;
  std::vector<SavedRun> runs = {};
  std::vector<ProblemSpec> earlierProblems = {};  ///< As they were last set up, newest first.
  FigureCatalogue figures = {};
  QJsonObject view = {};  ///< How the window was left. The window alone reads it, and passes over what does not fit.
};

const MethodResult& methodOf(const RunResult& result, const PointRef& point);

void saveWorkspace(const Workspace& workspace, const std::string& path, const Execution& execution);
Workspace loadWorkspace(const std::string& path, const Monitor& monitor);
Workspace parseWorkspace(std::string_view bytes, const std::string& path, const Execution& execution);

/// Whether the file exists and has the checksum that it states. Much quicker than loading it.
bool isIntactWorkspace(const std::string& path, const Monitor& monitor);

}  // namespace smop
