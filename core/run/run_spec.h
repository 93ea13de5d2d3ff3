#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/data/import_options.h"
#include "core/formula/terms.h"
#include "core/front/front.h"
#include "core/loss/signed_rows.h"
#include "core/loss/trade_off.h"
#include "core/methods/method.h"
#include "core/problem/noisy_objectives.h"
#include "core/solver/options.h"

namespace smop {

enum class Task : std::uint8_t { Solve, Front };
enum class Preset : std::uint8_t { Paper, Refined };

/// Exactly one of `builtIn`, `formulas`, `text` or its `file`, `dataset` and `data.path` names the problem.
struct ProblemSpec {
  std::string builtIn = {};
  Strings formulas = {};
  std::string dataset = {};
  ImportOptions data = {};
  std::string text = {};  ///< In the problem language.
  std::string file = {};  ///< Where the text is from. It is read only while there is none.
  Strings variables = {};
  Strings constraints = {};

  Index dimension = 2;
  std::optional<Box> box = std::nullopt;
  std::optional<double> noiseWidth = std::nullopt;
  std::optional<Index> samples = std::nullopt;
  formula::DrawRule draws = formula::DrawRule::Automatic;
  TradeOff tradeOff = TradeOff::Groups;
  double ridge = 1e-3;
  Storage storage = Storage::Automatic;

  bool operator==(const ProblemSpec&) const = default;
  bool isData() const;
  /// Whether the user has written it.
  bool isTyped() const { return !formulas.empty() || !text.empty() || !file.empty(); }
  /// In place of whatever has stated the problem so far.
  void setText(std::string whole);
  Noise noise() const;
  formula::TermOptions termOptions() const { return {noise().width, samples, draws, data.holdOut}; }
  /// Whether its text may name a file.
  bool quotesFiles() const;
  /// A few words for a title or a table's row.
  std::string title() const;
};

/// Everything that determines a run's numbers.
struct RunSpec {
  Task task = Task::Front;
  Preset preset = Preset::Paper;
  ProblemSpec problem = {};
  std::vector<Method> methods = {};
  std::uint64_t seed = 1;
  SolverOptions solver = {};
  SingleRunOptions single = {};
  FrontOptions front = {};
  Budget budget = {};

  bool operator==(const RunSpec&) const = default;
  /// Whether its costs are counted, and its limits checked, as the paper does.
  bool isAsPublished() const {
    return task == Task::Front ? front.procedure == Procedure::Paper : preset == Preset::Paper;
  }
  static RunSpec defaults(Task task, Preset preset);
};

/// Whether the method can do that at all.
bool suits(Method method, Task task);
const char* nameOf(Task task);

}  // namespace smop
