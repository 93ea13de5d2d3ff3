#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/formula/source.h"

// A problem as it is written. Names are views of the sources' text.
namespace smop::formula {

struct Expression {
  enum class Kind : std::uint8_t {
    Number,
    Name,
    Text,     ///< `name` is what stands between the quotes.
    Element,  ///< Of the vector, matrix or table `name`. The operands are the indices, or a column's name as text.
    Call,
    Loop,  ///< An argument for each value of the index `name`. The operands are the body and then the range.
    Minus,
    Chain,   ///< The operands, each joined by its sign to the result of those before it.
    Choice,  ///< The operands are the condition and the two branches.
    List,
  };

  Kind kind = Kind::Number;
  Span span = {};
  std::string_view name = {};
  double number = 0;
  std::vector<Expression> operands = {};
  std::vector<std::string_view> signs = {};
};

/// What a statement names: `x`, `x[i]` or `x[1..n]`.
struct Target {
  std::string_view name;
  Span span;
  std::vector<Expression> indices = {};
};

struct Statement {
  enum class Kind : std::uint8_t {
    Variable,
    Integer,
    Function,  ///< The targets are its name and then its parameters.
    Constant,
    Let,
    Random,
    Correlation,
    Table,
    Minimise,
    Maximise,
    Constraint
  };

  Kind kind = Kind::Minimise;
  Span span = {};
  std::vector<Target> targets = {};
  /// A variable's two bounds or its list, a constraint's sides, or else one expression.
  std::vector<Expression> operands = {};
  std::vector<std::string_view> signs = {};  ///< Between a constraint's sides.
  /// Each index and its range, from `for i in 1..n`, with any step. The first is outermost.
  std::vector<Target> loops = {};
  std::vector<Remark> faults = {};  ///< If it could not be read. Only its span is known then.
};

/// Throws Fault where the statements cannot be told apart, as after a bracket that is not closed.
std::vector<Statement> parse(const Sources& sources, Index source);

}  // namespace smop::formula
