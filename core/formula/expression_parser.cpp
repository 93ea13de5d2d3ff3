#include "core/formula/expression_parser.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/formula/pasted_text.h"

namespace smop::formula {
namespace {

enum Precedence : std::uint8_t { kNoOperator, kOr, kAnd, kComparison, kSum, kProduct, kPower };

Precedence precedenceOf(std::string_view sign) {
  if (sign == "^") return kPower;
  if (sign == "*" || sign == "/") return kProduct;
  if (sign == "+" || sign == "-") return kSum;
  if (sign == "<" || sign == ">" || sign == "<=" || sign == ">=" || sign == "==" || sign == "!=") return kComparison;
  if (sign == "&&") return kAnd;
  return sign == "||" ? kOr : kNoOperator;
}

constexpr std::string_view kOpening = "([{";
constexpr std::string_view kClosing = ")]}";

bool isClosing(std::string_view text) { return text.size() == 1 && kClosing.find(text) != std::string_view::npos; }

Expression around(Expression::Kind kind, const Span& start, Expression operand) {
  Expression outer{kind, start.through(operand.span)};
  outer.operands.push_back(std::move(operand));
  return outer;
}

}  // namespace

ExpressionParser::ExpressionParser(const Sources& sources, Index source) : sources_(sources), source_(source) {
  keepMeaningfulTokens(tokensOf(sources[source].text));
}

void ExpressionParser::keepMeaningfulTokens(const std::vector<Token>& all) {
  using enum Token::Kind;
  std::vector<Token> open;
  for (const Token& token : all) {
    const std::string_view previous = tokens_.empty() ? "" : tokens_.back().text;
    if (token.text == "(" || token.text == "[" || token.text == "{") open.push_back(token);
    if (isClosing(token.text)) {
      if (open.empty()) fail(spanOf(token), "This closes no parenthesis or bracket");
      if (kOpening.find(open.back().text) != kClosing.find(token.text)) failAtMismatch(open.back(), token, previous);
      open.pop_back();
    }
    const bool endsNothing = tokens_.empty() || tokens_.back().kind == LineEnd || !open.empty() ||
                             (tokens_.back().kind == Sign && !isClosing(tokens_.back().text));
    if (token.kind != Comment && !(token.kind == LineEnd && endsNothing)) tokens_.push_back(token);
  }
  if (!open.empty()) failAtMismatch(open.back(), all.back(), "");
}

void ExpressionParser::failAtMismatch(const Token& opening, const Token& closing, std::string_view previous) const {
  for (const Token& token : tokens_) {
    if (token.text == "\"") fail(spanOf(token), adviceOnSign(token.text));
  }
  if (closing.text == ")" && previous == "inf") fail(spanOf(closing), "A range ends with ], as in [0, inf]");
  fail(spanOf(opening), opening.text == "(" ? "This parenthesis is not closed" : "This bracket is not closed");
}

void ExpressionParser::failAtStrays() const {
  constexpr std::size_t kMostOfLine = 3;
  std::vector<Remark> remarks;
  Strings given;
  for (Index ahead = 0; next(ahead).kind != Token::Kind::LineEnd && next(ahead).kind != Token::Kind::End; ++ahead) {
    if (next(ahead).kind != Token::Kind::Stray || given.size() == kMostOfLine) continue;
    const std::string advice = adviceOnSign(next(ahead).text);
    if (std::ranges::count(given, advice) == 0)
      remarks.push_back(remarkAt(sources_, spanOf(next(ahead)), given.emplace_back(advice)));
  }
  if (!remarks.empty()) throw Fault(std::move(remarks));
}

void ExpressionParser::skipLine() {
  while (next().kind != Token::Kind::End && take() != "\n") {
  }
  depth_ = 0;
}

Span ExpressionParser::spanOf(const Token& token) const {
  return {source_, token.text.data() - sources_[source_].text.data(), std::ssize(token.text)};
}

const Token& ExpressionParser::next(Index ahead) const {
  return tokens_[std::min(at_ + ahead, std::ssize(tokens_) - 1)];
}

bool ExpressionParser::takeIf(std::string_view text) {
  if (next().text != text) return false;
  ++at_;
  return true;
}

void ExpressionParser::expect(std::string_view text, const std::string& example) {
  const bool isAtEnd = next().kind == Token::Kind::End || next().kind == Token::Kind::LineEnd;
  if (!takeIf(text))
    fail(isAtEnd && at_ > 0 ? lastSpan() : nextSpan(), inQuotes(text) + " is missing, as in " + example);
}

void ExpressionParser::fail(const Span& span, const std::string& cause) const {
  throw Fault(remarkAt(sources_, span, cause));
}

void ExpressionParser::failAtNext() const {
  const Token& token = next();
  if (token.text == ",")
    fail(nextSpan(),
         "A comma only separates a function's arguments; write decimals with a point, and one statement to a line");
  if (token.text == "and" || token.text == "or")
    fail(nextSpan(), "Give each constraint a statement of its own; within a formula, write && or ||");
  if (token.text == "if") fail(nextSpan(), "Write a choice as condition ? a : b");
  if (at_ > 0 && (tokens_[at_ - 1].text == "max" || tokens_[at_ - 1].text == "min") &&
      (at_ == 1 || tokens_[at_ - 2].text == "\n"))
    fail(lastSpan(), "Write " + std::string(tokens_[at_ - 1].text) + "imise before an objective");
  if (at_ > 0 && isFunction(tokens_[at_ - 1].text))
    fail(lastSpan(), "Write " + std::string(tokens_[at_ - 1].text) + "(...), with brackets");
  if (token.kind == Token::Kind::Sign ? token.text != "(" : isKeyword(token.text))
    fail(nextSpan(), inQuotes(token.text) + " does not belong here");
  fail(nextSpan(), "Write * or another sign before " + inQuotes(token.text));
}

void ExpressionParser::descend() {
  if (++depth_ > limits::kNesting)
    fail(nextSpan(), "The formula is nested deeper than the limit of " + countText(limits::kNesting));
}

Expression ExpressionParser::expression() {
  Expression condition = chain(kOr);
  if (!takeIf("?")) return condition;
  descend();
  const Span start = condition.span;
  Expression choice = around(Expression::Kind::Choice, start, std::move(condition));
  choice.operands.push_back(expression());
  expect(":", "x > 0 ? a : b");
  choice.operands.push_back(expression());
  choice.span = start.through(lastSpan());
  --depth_;
  return choice;
}

Expression ExpressionParser::arithmetic() { return chain(kSum); }

// A long sum stays one flat chain, so only true nesting takes room on the stack.
Expression ExpressionParser::chain(int leastPrecedence) {
  descend();
  const Span start = nextSpan();
  Expression result = around(Expression::Kind::Chain, start, operand());
  for (int precedence = precedenceOf(next().text); precedence >= leastPrecedence;
       precedence = precedenceOf(next().text)) {
    result.signs.push_back(take());
    result.operands.push_back(chain(precedence == kPower ? kPower : precedence + 1));
  }
  result.span = start.through(lastSpan());
  --depth_;
  return result.signs.empty() ? std::move(result.operands.front()) : std::move(result);
}

Expression ExpressionParser::operand() {
  const Span start = nextSpan();
  if (takeIf("-")) return around(Expression::Kind::Minus, start, chain(kPower));
  if (takeIf("+")) {
    Expression inner = chain(kPower);
    inner.span = start.through(lastSpan());
    return inner;
  }
  if (takeIf("(")) {
    Expression inner = expression();
    if (!takeIf(")")) failAtNext();
    inner.span = start.through(lastSpan());
    return inner;
  }
  if (takeIf("[")) return listUpTo("]");
  if (next().text == "{")
    fail(start, "Braces only hold a variable's values, as in variable d in {1, 2.5}; group with ( and )");
  if (next().kind == Token::Kind::Name && !isKeyword(next().text)) return named();
  if (next().kind == Token::Kind::Text) {
    const std::string_view quoted = take();
    return {Expression::Kind::Text, start, quoted.substr(1, quoted.size() - 2)};
  }
  if (next().kind != Token::Kind::Number) {
    if (at_ > 0 && tokens_[at_ - 1].kind != Token::Kind::LineEnd)
      fail(lastSpan(), "A value is missing after " + inQuotes(tokens_[at_ - 1].text));
    fail(start, "A line cannot begin with " + inQuotes(next().text) + "; to go on, end the line before with its sign");
  }
  const std::optional<double> number = parseNumber(take());
  if (!number) fail(start, "This number is too large");
  return {Expression::Kind::Number, start, {}, *number};
}

Expression ExpressionParser::listUpTo(std::string_view closing) {
  Expression list{Expression::Kind::List, lastSpan()};
  readItems(list, closing);
  return list;
}

Expression ExpressionParser::named() {
  Expression result{Expression::Kind::Name, nextSpan(), take()};
  if (takeIf("(")) {
    result.kind = Expression::Kind::Call;
    readItems(result, ")");
  } else if (takeIf("[")) {
    result.kind = Expression::Kind::Element;
    do {
      result.operands.push_back(expression());
    } while (takeIf(","));
    expect("]", "x[i]");
    result.span = result.span.through(lastSpan());
  } else if (takeIf(".")) {
    result.kind = Expression::Kind::Element;
    result.operands.push_back({Expression::Kind::Text, nextSpan(), take()});
    result.span = result.span.through(lastSpan());
  }
  return result;
}

void ExpressionParser::readItems(Expression& list, std::string_view closing) {
  do {
    Expression& item = list.operands.emplace_back(expression());
    std::vector<Target> indices = loops();
    std::ranges::reverse(indices);
    for (Target& index : indices) {
      const Span start = item.span;
      item = around(Expression::Kind::Loop, start, std::move(item));
      item.name = index.name;
      item.span = index.span;
      std::ranges::move(index.indices, std::back_inserter(item.operands));
    }
  } while (takeIf(","));
  if (!takeIf(closing)) failAtNext();
  list.span = list.span.through(lastSpan());
}

Target ExpressionParser::newName() {
  if (next().kind != Token::Kind::Name)
    fail(at_ > 0 && next().kind > Token::Kind::Sign ? lastSpan() : nextSpan(), "A name is missing here");
  if (isKeyword(next().text) || isFunction(next().text))
    fail(nextSpan(), inQuotes(next().text) + " is a word of the language; choose another name");
  const Span span = nextSpan();
  return {take(), span};
}

std::vector<Target> ExpressionParser::loops() {
  const Index depth = depth_;
  std::vector<Target> all;
  while (takeIf("for")) {
    descend();
    Target& index = all.emplace_back(newName());
    expect("in", "for i in 1..n");
    index.indices.push_back(arithmetic());
    expect("..", "for i in 1..n");
    index.indices.push_back(arithmetic());
    if (takeIf("step")) index.indices.push_back(arithmetic());
    if (next().text == "..") fail(nextSpan(), "Write a step last, as in for i in 1..9 step 2");
  }
  depth_ = depth;
  return all;
}

}  // namespace smop::formula
