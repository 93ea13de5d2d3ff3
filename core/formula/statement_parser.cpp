#include "core/base/text.h"
#include "core/formula/expression_parser.h"

namespace smop::formula {
namespace {

class StatementParser : public ExpressionParser {
 public:
  using ExpressionParser::ExpressionParser;

  bool isAtEnd() const { return next().kind == Token::Kind::End; }

  Statement statement(Source::Kind kind) {
    const Span start = nextSpan();
    try {
      failAtStrays();
      return wholeStatement(kind);
    } catch (const Fault& fault) {
      skipLine();
      return {.span = start.through(lastSpan()), .faults = fault.remarks()};
    }
  }

 private:
  Statement wholeStatement(Source::Kind kind) {
    const Span start = nextSpan();
    Statement result = kind == Source::Kind::Lines        ? anyStatement()
                       : kind == Source::Kind::Variable   ? variableFlag()
                       : kind == Source::Kind::Constraint ? constraint()
                                                          : objective();
    result.loops = loops();
    result.span = start.through(lastSpan());
    if (!isAtEnd() && !takeIf("\n")) failAtNext();
    if (!isAtEnd() && kind != Source::Kind::Lines) fail(nextSpan(), "A flag takes one statement; repeat the flag");
    return result;
  }

  Statement anyStatement() {
    if (takeIf("variable")) return variable(Statement::Kind::Variable);
    if (beginsWith("integer")) return variable(Statement::Kind::Integer);
    if (next().text == "let" && next(2).text == "(") return function();
    if (takeIf("constant")) return definition(Statement::Kind::Constant, "=", "constant n = 30");
    if (takeIf("let")) return definition(Statement::Kind::Let, "=", "let area = width * height");
    if (takeIf("random")) return definition(Statement::Kind::Random, "~", "random load ~ normal(100, 5)");
    if (takeIf("subject")) {
      expect("to", "subject to x + y <= 1");
      return constraint();
    }
    if (beginsWith("table")) return definition(Statement::Kind::Table, "=", "table day = \"returns.csv\"");
    if (beginsWith("correlate")) return correlation();
    if (next().kind == Token::Kind::Name && next(1).kind == Token::Kind::Name && !isKeyword(next().text) &&
        !isFunction(next().text) && next(1).text != "for") {
      if (next().text == "binary") fail(nextSpan(), "Write a choice of yes or no as integer x in [0, 1]");
      if (next().text == "function" || next().text == "def")
        fail(nextSpan(), "Define a function as in let area(d) = pi * d^2 / 4");
      fail(nextSpan(),
           "A statement begins with variable, integer, constant, let, random, correlate, table, minimise, maximise or "
           "subject to, not " +
               inQuotes(next().text));
    }
    return objective();
  }

  /// Takes a word that begins a statement only before a name. Anywhere else it may be a name itself.
  bool beginsWith(std::string_view word) {
    return next(1).kind == Token::Kind::Name && next(1).text != "for" && takeIf(word);
  }

  Statement correlation() {
    Expression members{Expression::Kind::List, nextSpan()};
    do {
      members.operands.push_back(arithmetic());
    } while (takeIf(","));
    members.span = members.span.through(lastSpan());
    expect("=", "correlate force, moment = 0.5");
    return {Statement::Kind::Correlation, {}, {}, {std::move(members), expression()}};
  }

  Target target() {
    Target result = newName();
    if (!takeIf("[")) return result;
    result.indices.push_back(arithmetic());
    if (takeIf("..")) result.indices.push_back(arithmetic());
    expect("]", "x[1..30]");
    return result;
  }

  /// Whether a name, with any index, and then this sign come next.
  bool isLabelledBy(std::string_view sign) const {
    Index ahead = 1;
    for (Index open = 0; open > 0 || next(ahead).text == "["; ++ahead)
      open += static_cast<Index>(next(ahead).text == "[") - static_cast<Index>(next(ahead).text == "]");
    return next().kind == Token::Kind::Name && next(ahead).text == sign;
  }

  Statement function() {
    constexpr const char* kExample = "let area(d) = pi * d^2 / 4";
    take();
    Statement result{Statement::Kind::Function, {}, {newName()}};
    take();
    do {
      result.targets.push_back(newName());
    } while (takeIf(","));
    expect(")", kExample);
    expect("=", kExample);
    result.operands.push_back(expression());
    return result;
  }

  Statement variable(Statement::Kind kind) {
    const char* example = kind == Statement::Kind::Integer ? "integer n in [1, 10]" : "variable x in [0, 1]";
    Statement result{kind};
    do {
      result.targets.push_back(target());
    } while (takeIf(","));
    for (const double bound : {-kInfinity, kInfinity})
      result.operands.push_back({Expression::Kind::Number, lastSpan(), {}, bound});
    if (takeIf(">=")) {
      result.operands[0] = arithmetic();
    } else if (takeIf("<=")) {
      result.operands[1] = arithmetic();
    } else if (next().text == ">" || next().text == "<") {
      fail(nextSpan(), "Write " + std::string(next().text) + "= in a bound");
    } else if (!isAtEnd() && next().text != "\n" && next().text != "for") {
      expect("in", example);
      if (takeIf("{")) return {kind, {}, std::move(result.targets), {listUpTo("}")}};
      expect("[", example);
      result.operands[0] = expression();
      expect(",", example);
      result.operands[1] = expression();
      if (next().text == ",") fail(nextSpan(), "Write a list of values in braces, as in variable d in {1, 2.5, 4}");
      expect("]", example);
    }
    return result;
  }

  Statement variableFlag() {
    const Statement::Kind kind = beginsWith("integer") ? Statement::Kind::Integer : Statement::Kind::Variable;
    Statement result{kind, {}, {target()}};
    for (const char* sign : {"=", ","}) {
      expect(sign, "width=0.5,2");
      if (next().text == "[") fail(nextSpan(), "Write the bounds without brackets, as in width=0.5,2");
      result.operands.push_back(expression());
    }
    return result;
  }

  Statement definition(Statement::Kind kind, std::string_view sign, const char* example) {
    Statement result{kind, {}, {target()}};
    while (kind == Statement::Kind::Random && takeIf(",")) result.targets.push_back(target());
    expect(sign, example);
    result.operands.push_back(expression());
    return result;
  }

  /// A formula alone is minimised.
  Statement objective() {
    const bool maximises = takeIf("maximise") || takeIf("maximize");
    const bool hasVerb = maximises || takeIf("minimise") || takeIf("minimize");
    const Statement::Kind kind = maximises ? Statement::Kind::Maximise : Statement::Kind::Minimise;
    if (hasVerb && isLabelledBy("=")) return definition(kind, "=", "");
    if (hasVerb && isLabelledBy(":")) fail(nextSpan(), "Name an objective with \"=\", as in minimise cost = ...");
    Statement result{kind};
    result.operands.push_back(expression());
    if (next().text == "=")
      fail(nextSpan(), "Write only the right-hand side, without \"=\", or name it as in minimise cost = ...");
    return result;
  }

  Statement constraint() {
    Statement result{Statement::Kind::Constraint};
    if (isLabelledBy(":")) {
      result.targets.push_back(target());
      take();
    }
    result.operands.push_back(arithmetic());
    while (next().text == "<=" || next().text == ">=" || next().text == "==") {
      result.signs.push_back(take());
      result.operands.push_back(arithmetic());
    }
    if (next().text == "=" && (next(1).text == "<" || next(1).text == ">"))
      fail(nextSpan(), "Write " + std::string(next(1).text) + "= in a constraint");
    if (next().text == "<" || next().text == ">" || next().text == "=")
      fail(nextSpan(), "Write " + std::string(next().text) + "= in a constraint");
    const bool hasEnded = isAtEnd() || next().text == "\n" || next().text == "for";
    if (result.signs.empty() && (hasEnded || next().text == "!="))
      fail(result.operands[0].span, "A constraint compares two sides by <=, >= or ==");
    return result;
  }
};

}  // namespace

std::vector<Statement> parse(const Sources& sources, Index source) {
  StatementParser parser(sources, source);
  const Source::Kind kind = sources[source].kind;
  if (parser.isAtEnd() && kind != Source::Kind::Lines) parser.fail({source}, "The formula is empty");
  std::vector<Statement> statements;
  for (Index faulty = 0; !parser.isAtEnd() && faulty < limits::kFaults;) {
    if (!statements.emplace_back(parser.statement(kind)).faults.empty()) ++faulty;
  }
  return statements;
}

}  // namespace smop::formula
