#include "core/formula/function_of_blocks.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

bool hasRoughStatistic(const Tape& tape) {
  return std::ranges::any_of(tape.blocks, [](const Block& block) { return block.statistic.isRough(); });
}

class FunctionOfBlocks final : public FunctionOfTerms {
 public:
  FunctionOfBlocks(BlockTapes tapes, TermTables tables)
      : tapes_(std::move(tapes)), tables_(std::move(tables)), terms_(termCountOf(tapes_.exact, tables_)) {}

  const std::vector<Index>& variables() const override { return tapes_.smooth.variables; }
  Index stepsFor(Index size) const override {
    return std::min(size, terms_) * stepsPerTerm_ + tapes_.smooth.slotCount();
  }
  // A tail's curvature is that of the terms in it, so finding them takes all.
  Index termsOfHessian(Index size) const override {
    return std::min({size, terms_, hasRoughStatistic(tapes_.smooth) ? terms_ : kMostTermsOfHessian});
  }

  bool hasKinks() const override { return !tapes_.smooth.kinks.empty(); }
  const Tape* plainTape() const override { return nullptr; }

  void evaluate(std::span<const Job> jobs, Index function, Need need, const Execution& execution) const override {
    BlockPlayer player(need == Need::Exact ? tapes_.exact : tapes_.smooth, tables_, execution);
    double failures = 0;
    if (tapes_.chance) {
      player.onTerms = [&](Index, const TermValues& values) {
        failures = exactValue({Statistic::Kind::Probability}, values);
      };
    }
    const Wanted wanted = need == Need::Exact    ? Wanted::ExactValue
                          : need == Need::Values ? Wanted::SmoothValue
                                                 : Wanted::Gradient;
    for (const auto& [x, size, result] : jobs) {
      if (size == 0) continue;
      result->valueOf(function) = player.evaluate(*x, shareOf(size), wanted);
      if (need == Need::Gradients) result->gradientOf(function)(variables()) = player.gradient();
      if (need == Need::Gradients && hasKinks()) result->kinks[function] = player.linearised().kinks();
      // The quantile is the last block, so it is the last to tell its terms.
      if (need == Need::Exact && tapes_.chance)
        result->asStated[function - result->values.size()] = tapes_.chance->scale * (failures - tapes_.chance->limit);
    }
  }

  Vector batchGradient(const Vector& x, std::span<const Index> terms) const override {
    TermTables batch = tables_;
    for (const TermSource source : sourcesOf(tapes_.smooth)) {
      std::vector<Index> rows(terms.begin(), terms.end());
      for (Index& row : rows) row %= tables_[source]->rows();
      batch[source] = std::make_shared<Matrix>((*tables_[source])(rows, Eigen::indexing::all));
    }
    const Execution execution;
    BlockPlayer player(tapes_.smooth, batch, execution);
    player.evaluate(x, 1, Wanted::Gradient);
    return player.gradient();
  }

  Matrix curvature(const Vector& x, Index size, const Matrix& directions, const Execution& execution) const override {
    BlockPlayer player(tapes_.smooth, tables_, execution);
    player.evaluate(x, shareOf(termsOfHessian(size)), Wanted::Hessian);
    return player.curvature(directions);
  }

 private:
  double shareOf(Index size) const { return static_cast<double>(size) / static_cast<double>(terms_); }

  BlockTapes tapes_;
  TermTables tables_;
  Index terms_;
  Index stepsPerTerm_ = tapes_.smooth.stepsInBlocks();
};

}  // namespace

BlockPlanner::BlockPlanner(const StatedProblem& problem, bool isShifted)
    : problem_(problem), graph_(problem.graph), isShifted_(isShifted) {}

bool BlockPlanner::covers(const StatedFunction& function) const {
  const Tape& tape = function.tape;
  // Only outside a block does a kink show, so the random rest has to become one.
  const bool hidesKinks = !isShifted_ && !tape.randoms.empty() && !tape.kinks.empty();
  return !tape.blocks.empty() || hidesKinks || (problem_.namesStatistic && (isShifted_ || !tape.randoms.empty()));
}

Node BlockPlanner::withNoise(Node node) {
  if (!isShifted_) return graph_.averaged(node);
  return graph_.averaged(graph_.rewritten(node, [this](Node original, Node copy) {
    const std::optional<Index> variable = graph_.variableAt(original);
    return variable ? graph_.apply("+", copy, graph_.random(std::ssize(problem_.randoms) + *variable)) : copy;
  }));
}

// The mean of max(demand - order, 0) has a kink for every term and no curvature between them. Rounding each over a
// width that holds some of the others gives the curvature that the distribution has.
Node BlockPlanner::withRoundedKinks(Node node, const TermTables& tables) {
  constexpr double kWidthFactor = 0.7;
  std::unordered_map<Node, Node> sharp;
  return graph_.rewritten(node, [&](Node original, Node copy) {
    const auto [operation, a, b] = graph_.stepAt(copy);
    // The square of a kink at 0 has a gradient as it is.
    if (operation == " square" && sharp.contains(a)) return graph_.apply(operation, sharp.at(a));
    const Graph::Traits traits = graph_.traitsOf(original);
    if ((operation != "max" && operation != "min" && operation != "abs") || traits.source == kNotRandom ||
        !traits.varies || traits.isCondition)
      return copy;
    const Node over = operation == "abs" ? a : graph_.apply("-", a, b);
    const double share = kWidthFactor / std::cbrt(static_cast<double>(tables[traits.source]->rows()));
    const Node width = graph_.apply("*", graph_.constant(share), graph_.statistic({Statistic::Kind::Spread}, over));
    const Node plus = graph_.apply(" soft plus", over, width);
    const Node rounded = operation == "max"   ? graph_.apply("+", b, plus)
                         : operation == "min" ? graph_.apply("-", a, plus)
                                              : graph_.apply("-", graph_.apply("+", plus, plus), a);
    if (operation == "abs" || graph_.constantAt(a) == 0 || graph_.constantAt(b) == 0) sharp[rounded] = copy;
    return rounded;
  });
}

// Where every term fails, a probability is 1 and has no slope. A slight one, which begins only where nine in ten fail,
// leads a descent out of there.
Node BlockPlanner::withSlopeWhereCertain(Node objective) {
  constexpr double kSlope = 2e-3;
  constexpr double kDeviationsBefore = 1.5;
  constexpr double kDeepest = 1e12;
  const std::optional<Chance> chance = chanceIn(graph_, objective);
  if (!chance || !graph_.isRandom(chance->margin)) return objective;
  const auto plus = [this](Node node, double number) { return graph_.apply("+", node, graph_.constant(number)); };
  const Node spread = graph_.apply(" or one", graph_.statistic({Statistic::Kind::Spread}, chance->margin));
  const Node depth = graph_.apply("/", graph_.statistic({Statistic::Kind::Centre}, chance->margin), spread);
  const Node excess = graph_.apply("max", plus(depth, -kDeviationsBefore), graph_.constant(0));
  // Terms that are decided whatever x is have huge margins, which say nothing of the way out.
  const Node bounded = graph_.apply(" if", graph_.apply("<", excess, graph_.constant(kDeepest)), excess);
  const Node rise = graph_.apply("log", plus(graph_.apply(" square", bounded), 1));
  return graph_.apply("+", objective, graph_.apply("*", graph_.constant(kSlope * chance->scale), rise));
}

BlockTapes BlockPlanner::tapesOf(const StatedFunction& function, bool isObjective, const TermTables& tables) {
  if (graph_.size() == 0) return {function.tape, function.tape, std::nullopt};
  const std::optional<Chance>& chance = function.chance;
  const Node exact = withNoise(chance ? graph_.statistic({Statistic::Kind::Quantile, 1 - chance->limit}, chance->margin)
                                      : function.node);
  const Node smooth =
      isObjective ? withSlopeWhereCertain(withRoundedKinks(exact, tables)) : withRoundedKinks(exact, tables);
  BlockTapes tapes{graph_.tapeOf(exact), graph_.tapeOf(smooth), chance};
  tapes.isSmoothed = smooth != exact || hasRoughStatistic(tapes.exact);
  return tapes;
}

Index termCountOf(const Tape& tape, const TermTables& tables) {
  Index terms = 0;
  for (const TermSource source : sourcesOf(tape)) terms += tables[source]->rows();
  return std::max<Index>(1, terms);
}

Index leastTermsOf(const Tape& tape, const TermTables& tables) {
  constexpr double kLeastTerms = 32;
  constexpr double kLeastInTail = 25;
  if (tape.steps.size() == 1 && tape.blocks.size() == 1 && tape.blocks[0].statistic == Statistic()) return 1;
  double share = 0;
  for (const Block& block : tape.blocks) {
    if (block.source == kNotRandom) continue;
    const double least =
        block.statistic.isRough() ? kLeastInTail / block.statistic.tail().value_or(kAssumedTail) : kLeastTerms;
    share = std::max(share, least / static_cast<double>(tables[block.source]->rows()));
  }
  return static_cast<Index>(std::ceil(std::min(share, 1.0) * static_cast<double>(termCountOf(tape, tables))));
}

std::unique_ptr<FunctionOfTerms> makeFunctionOfBlocks(BlockTapes tapes, TermTables tables) {
  return std::make_unique<FunctionOfBlocks>(std::move(tapes), std::move(tables));
}

}  // namespace smop::formula
