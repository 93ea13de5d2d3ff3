#include "core/formula/stated_problem.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text.h"
#include "core/formula/expander.h"
#include "core/formula/pasted_text.h"
#include "core/formula/random_statements.h"
#include "core/formula/tokens.h"
#include "core/formula/variable_statements.h"

namespace smop::formula {
namespace {

bool isComparison(const Expression& expression) {
  return !expression.signs.empty() && std::string_view("+-*/^").find(expression.signs.back()) == std::string_view::npos;
}

bool isBareComparison(const Statement& statement) {
  return statement.kind == Statement::Kind::Minimise && statement.faults.empty() &&
         isComparison(statement.operands[0]) && statement.span.start == statement.operands[0].span.start;
}

bool declaresVariables(const Statement& statement) {
  return statement.kind == Statement::Kind::Variable || statement.kind == Statement::Kind::Integer;
}

/// The largest k of any xk in the text.
Index largestVariableNumber(const Sources& sources) {
  Index largest = 0;
  for (const Source& source : sources) {
    for (const Token& token : tokensOf(source.text)) largest = std::max(largest, variableNumber(token.text));
  }
  return largest;
}

class Compiler {
 public:
  Compiler(const Sources& sources, const FileAccess& access)
      : sources_(sources), expander_(sources, access), randoms_(expander_) {}

  StatedProblem compile(const std::vector<Statement>& statements) {
    if (std::ranges::none_of(statements, declaresVariables)) {
      expander_.numberVariables();
      problem_.variables.resize(largestVariableNumber(sources_));
    }
    carryOutAll(statements);
    problem_.undefinedConstant = expander_.undefinedConstant();
    problem_.randoms = randoms_.parameters();
    problem_.copula = randoms_.copula();
    warnOfUnusedVariables();
    problem_.warnings = expander_.warnings().take();
    problem_.outcomes = outcomesOf(problem_, expander_.graph(), [this](Node node) { return expander_.nameOf(node); });
    problem_.namesStatistic = expander_.hasNamedStatistic();
    problem_.tables = expander_.data().tables();
    problem_.files = expander_.data().files();
    if (expander_.graph().hasStatistics() || !problem_.randoms.empty()) problem_.graph = std::move(expander_.graph());
    return std::move(problem_);
  }

 private:
  /// It goes on after a fault, so that all can be mended at once. One that may only follow from another is left out.
  void carryOutAll(const std::vector<Statement>& statements) {
    std::vector<Remark> faults;
    std::set<std::string_view> doubtfulNames;
    Index failures = 0;
    for (const Statement& statement : statements) {
      std::vector<Remark> own = statement.faults;
      try {
        if (own.empty()) repeat(statement, statement.loops, "");
      } catch (const Fault& fault) {
        own = fault.remarks();
      } catch (const InputError&) {
        if (faults.empty()) throw;
        break;
      }
      followsConstraint_ =
          statement.kind == Statement::Kind::Constraint || (followsConstraint_ && isBareComparison(statement));
      if (own.empty()) continue;
      const bool canGoOn = expander_.recover() && ++failures < limits::kFaults;
      const std::set<std::string_view> names = doubtfulNamesIn(statement);
      const bool mayFollow = std::ranges::any_of(
          tokensIn(statement.span), [&](const Token& token) { return doubtfulNames.contains(token.text); });
      if (!mayFollow || !statement.faults.empty()) std::ranges::move(own, std::back_inserter(faults));
      doubtfulNames.insert(names.begin(), names.end());
      if (!canGoOn) break;
    }
    if (!faults.empty()) throw Fault(std::move(faults));
  }

  std::vector<Token> tokensIn(const Span& span) const {
    return tokensOf(std::string_view(sources_[span.source].text).substr(span.start, span.length));
  }

  /// Those that a faulty statement may have been meant to define.
  std::set<std::string_view> doubtfulNamesIn(const Statement& statement) const {
    std::set<std::string_view> names;
    for (const Target& target : statement.targets) names.insert(target.name);
    const std::vector<Token> tokens = statement.faults.empty() ? std::vector<Token>() : tokensIn(statement.span);
    for (const Token& token : tokens) {
      if (token.kind == Token::Kind::Name && token.text != "to" && !expander_.knows(token.text))
        names.insert(token.text);
    }
    // A loop's index ends with its statement.
    for (std::size_t k = 1; k < tokens.size(); ++k) {
      if (tokens[k - 1].text == "for") names.erase(tokens[k].text);
    }
    return names;
  }

  void repeat(const Statement& statement, std::span<const Target> loops, const std::string& values) {
    if (loops.empty()) {
      carryOut(statement, values.empty() ? "" : " (" + values + ")");
      return;
    }
    const Target& index = loops.front();
    expander_.repeat(index.name, index.span, index.indices, [&](Index value) {
      repeat(statement, loops.subspan(1),
             values + (values.empty() ? "" : ", ") + std::string(index.name) + " = " + std::to_string(value));
    });
  }

  /// `turn` tells the repetitions of a statement apart.
  void carryOut(const Statement& statement, const std::string& turn) {
    using enum Statement::Kind;
    if (statement.kind == Constraint) {
      addConstraints(statement, turn);
    } else if (statement.kind == Minimise || statement.kind == Maximise) {
      addObjective(statement);
    } else if (statement.kind == Function) {
      expander_.defineFunction(statement);
    } else if (statement.kind == Correlation) {
      randoms_.correlate(statement);
    } else if (statement.kind == Table) {
      expander_.data().addTable(wholeName(statement.targets[0]), statement.operands[0]);
    } else if (statement.kind == Constant && statement.operands[0].kind == Expression::Kind::Text) {
      defineFromFile(statement.targets[0], statement.operands[0]);
    } else {
      for (const Target& target : statement.targets) declare(statement, target);
    }
  }

  /// Of a table or a matrix, which is not declared in parts.
  std::string_view wholeName(const Target& target) const {
    if (!target.indices.empty()) expander_.fail(target.span, "A table or a matrix is named without an index");
    expander_.claim(target.name, target.span);
    return target.name;
  }

  /// One row or one column is a list.
  void defineFromFile(const Target& target, const Expression& path) {
    const std::string_view name = wholeName(target);
    Matrix numbers = expander_.data().readMatrix(path);
    if (numbers.rows() > 1 && numbers.cols() > 1) {
      expander_.data().addMatrix(name, std::move(numbers));
      return;
    }
    for (Index k = 0; k < numbers.size(); ++k)
      expander_.define(name, k + 1, path.span, expander_.graph().constant(numbers.reshaped()[k]));
  }

  void declare(const Statement& statement, const Target& target) {
    const Expression& value = statement.operands[0];
    if (value.kind == Expression::Kind::List && target.indices.empty() && !declaresVariables(statement) &&
        statement.kind != Statement::Kind::Random) {
      if (std::optional<Matrix> matrix = expander_.matrixOf(value)) {
        expander_.data().addMatrix(wholeName(target), std::move(*matrix));
        return;
      }
      Index element = 0;
      for (const Node node : expander_.expandItems(value))
        expander_.define(target.name, ++element, target.span, checked(statement, node));
      return;
    }
    const auto defineOne = [&](std::optional<Index> element) {
      const Node node = declaresVariables(statement) ? addVariable(statement, target, element)
                        : statement.kind == Statement::Kind::Random
                            ? randoms_.addParameter(elementName(target.name, element), value)
                            : checked(statement, expander_.expand(value));
      expander_.define(target.name, element, target.span, node);
    };
    if (target.indices.empty()) {
      defineOne(std::nullopt);
      return;
    }
    const Index last = expander_.wholeNumber(target.indices.back());
    for (Index element = expander_.wholeNumber(target.indices.front()); element <= last; ++element) defineOne(element);
  }

  Node checked(const Statement& statement, Node node) {
    const std::optional<double> value = expander_.graph().constantAt(node);
    if (statement.kind == Statement::Kind::Constant && !value)
      expander_.fail(statement.operands[0].span,
                     "A constant cannot depend on a variable or a random parameter; use let");
    if (value && std::isnan(*value)) expander_.fail(statement.operands[0].span, "This value is undefined");
    return node;
  }

  template <typename List>
  void checkRoom(const List& list, const Span& span, const char* what) const {
    if (std::ssize(list) >= limits::kVariables)
      expander_.fail(span, "There are more than the limit of " + countText(limits::kVariables, what));
  }

  Node addVariable(const Statement& statement, const Target& target, std::optional<Index> element) {
    checkRoom(problem_.variables, target.span, "variable");
    const Variable& variable =
        problem_.variables.emplace_back(variableOf(statement, elementName(target.name, element), expander_));
    declarations_.push_back(target.span);
    expander_.expectVariables(std::ssize(problem_.variables));
    const Node node = expander_.graph().variable(std::ssize(problem_.variables) - 1);
    if (variable.isDiscrete()) expander_.noteDiscrete(node, variable.low, variable.high);
    return node;
  }

  std::string nameOf(const Target& target, std::optional<Index>& element) {
    if (target.indices.size() > 1)
      expander_.fail(target.span, "Repeat a statement with for, as in f[i] = ... for i in 1..3");
    if (!target.indices.empty()) element = expander_.wholeNumber(target.indices[0]);
    return elementName(target.name, element);
  }

  void addObjective(const Statement& statement) {
    const Expression& formula = statement.operands[0];
    Node node = expander_.expand(formula);
    Objective objective{{}, statement.kind == Statement::Kind::Maximise};
    if (!statement.targets.empty()) {
      std::optional<Index> element;
      objective.name = nameOf(statement.targets[0], element);
      expander_.define(statement.targets[0].name, element, statement.targets[0].span, node);
    } else if (formula.kind == Expression::Kind::Name && variableNumber(formula.name) == 0) {
      objective.name = formula.name;
    }
    if (followsConstraint_ && isBareComparison(statement)) {
      warn(formula.span,
           "This line is an objective, which is only ever 0 or 1. For a further constraint, repeat subject to");
    } else if (isComparison(formula) && !expander_.graph().isRandom(node)) {
      const bool isFlag = sources_[formula.span.source].kind == Source::Kind::Objective;
      warn(formula.span, std::string("This objective is a comparison, so it is only ever 0 or 1. For a constraint, ") +
                             (isFlag ? "use --constraint" : "write subject to before it"));
    } else if (statement.span.start == formula.span.start && isContinuation(statement.span)) {
      warn(formula.span, "This line is an objective of its own. To go on with the line before, end that with the sign");
    }
    if (objective.isMaximised) node = expander_.graph().apply(" minus", node);
    define(objective, node, formula.span);
    if (objective.isAveraged && !statement.targets.empty())
      expander_.warnings().noteAveraged(statement.targets[0].name);
    checkRoom(problem_.objectives, formula.span, "objective");
    problem_.objectives.push_back(std::move(objective));
  }

  /// Among declared variables, a bare line that begins with a sign was probably meant to continue the last.
  bool isContinuation(const Span& span) const {
    const Source& source = sources_[span.source];
    return source.kind == Source::Kind::Lines && !declarations_.empty() &&
           (source.text[span.start] == '-' || source.text[span.start] == '+');
  }

  void addConstraints(const Statement& statement, const std::string& turn) {
    for (std::size_t k = 0; k < statement.signs.size(); ++k) {
      checkRoom(problem_.constraints, statement.span, "constraint");
      const Span span = statement.operands[k].span.through(statement.operands[k + 1].span);
      std::optional<Index> element;
      std::string name = statement.targets.empty() ? textOf(span) : nameOf(statement.targets[0], element);
      if (!element) name += turn;
      if (!statement.targets.empty() && statement.signs.size() > 1) name += " (" + std::to_string(k + 1) + ")";
      if (!constraintNames_.insert(name).second) {
        if (!statement.targets.empty()) expander_.fail(statement.targets[0].span, "Two constraints have this name");
        name += " (constraint " + std::to_string(problem_.constraints.size() + 1) + ")";
      }
      Node lesser = expander_.expand(statement.operands[k]);
      Node greater = expander_.expand(statement.operands[k + 1]);
      if (statement.signs[k] == ">=") std::swap(lesser, greater);
      const std::optional<double> low = expander_.graph().constantAt(lesser);
      const std::optional<double> high = expander_.graph().constantAt(greater);
      if (statement.signs[k] != "==" && (low == -kInfinity || high == kInfinity)) continue;
      if (!std::isfinite(low.value_or(0)) || !std::isfinite(high.value_or(0)))
        expander_.fail(span, "A side of this constraint is infinite or undefined, so it is never met");
      Constraint constraint{{name}, statement.signs[k] == "=="};
      define(constraint, expander_.combine("-", lesser, greater, span), span);
      if (low || high) constraint.limit = {high.value_or(low.value_or(0)), high.has_value()};
      findChance(constraint, span);
      problem_.constraints.push_back(std::move(constraint));
    }
  }

  void findChance(Constraint& constraint, const Span& span) {
    const std::optional<Chance> chance = chanceIn(expander_.graph(), constraint.node);
    if (!chance) return;
    const bool isCounted = constraint.isEquality && chance->limit != 0 && chance->limit != 1;
    if (isCounted && expander_.hasNamedStatistic())
      expander_.fail(span, "A probability is a count, which seldom meets a number exactly; write <= or >=");
    if (chance->limit < 0 || chance->limit >= 1) {
      warn(span, "A probability lies from 0 to 1, so this limit is " +
                     std::string(chance->limit < 0 ? "never" : "always") + " met. Write 5% as 0.05");
    } else if (!constraint.isEquality) {
      constraint.chance = chance;
    }
  }

  /// On one line, and short enough for a table.
  std::string textOf(const Span& span) const {
    constexpr std::size_t kLongest = 60;
    std::string text;
    const char* end = nullptr;
    for (const Token& token : tokensIn(span)) {
      if (token.kind > Token::Kind::Sign) continue;
      if (text.size() + token.text.size() > kLongest) return text + "…";
      text += (end != nullptr && end != token.text.data() ? " " : "") + std::string(token.text);
      end = token.text.data() + token.text.size();
    }
    return text;
  }

  /// What is still random is averaged.
  void define(StatedFunction& function, Node node, const Span& span) {
    Graph& graph = expander_.graph();
    expander_.warnings().checkAveragedNames(graph, node);
    if (const std::optional<Node> probability = meanAsProbability(graph, node)) {
      warn(span,
           "This is the share of the draws or rows in which a condition holds. Write it as prob(condition)" +
               std::string(graph.traitsOf(node).source == kDrawn ? ", which also gets as many draws as it needs" : ""));
      node = *probability;
    }
    function.isAveraged = graph.isRandom(node);
    function.node =
        graph.traitsOf(node).hasBlocks || graph.traitsOf(node).source > kDrawn ? graph.averaged(node) : node;
    function.tape = graph.tapeOf(function.node);
    // What several functions share is written out in each.
    steps_ += function.tape.slotCount();
    for (const Block& block : function.tape.blocks) steps_ += block.body ? block.body->slotCount() : 0;
    if (steps_ > 2 * limits::kOperations) expander_.failForSize(span);
    usedVariables_.insert(function.tape.variables.begin(), function.tape.variables.end());
  }

  void warn(const Span& span, const std::string& cause) { expander_.warnings().add(span, cause); }

  void warnOfUnusedVariables() {
    for (Index j = 0; j < std::ssize(declarations_) && !problem_.objectives.empty(); ++j) {
      if (!usedVariables_.contains(j))
        warn(declarations_[j], "No objective or constraint uses " + problem_.variables[j].name);
    }
  }

  const Sources& sources_;
  Expander expander_;
  RandomStatements randoms_;
  StatedProblem problem_;
  std::vector<Span> declarations_;  ///< Of each variable.
  std::set<Index> usedVariables_;
  std::set<std::string> constraintNames_;
  Index steps_ = 0;
  bool followsConstraint_ = false;
};

}  // namespace

std::vector<const StatedFunction*> StatedProblem::functions() const {
  std::vector<const StatedFunction*> all;
  for (const Objective& objective : objectives) all.push_back(&objective);
  for (const Constraint& constraint : constraints) all.push_back(&constraint);
  return all;
}

bool StatedProblem::hasBounds() const {
  return std::ranges::any_of(variables, [](const Variable& v) { return v.low > -kInfinity || v.high < kInfinity; });
}

StatedProblem compile(const Sources& sources, const FileAccess& access) {
  for (Index source = 0, bytes = 0; source < std::ssize(sources); ++source) {
    bytes += std::ssize(sources[source].text);
    if (bytes > limits::kBytes)
      throw Fault(
          remarkAt(sources, {source}, "The problem is longer than the limit of " + countText(limits::kBytes, "byte")));
  }
  const Sources plain = inPlainNotation(sources);
  std::vector<Statement> statements;
  for (Index source = 0; source < std::ssize(plain); ++source)
    std::ranges::move(parse(plain, source), std::back_inserter(statements));
  return Compiler(plain, access).compile(statements);
}

}  // namespace smop::formula
