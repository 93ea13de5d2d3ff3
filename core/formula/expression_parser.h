#pragma once

#include <string>

#include "core/formula/syntax.h"
#include "core/formula/tokens.h"

namespace smop::formula {

/// Reads one source's tokens from the left. A line goes on past its end within brackets, and after a sign.
class ExpressionParser {
 public:
  ExpressionParser(const Sources& sources, Index source);

  Expression expression();
  /// Stops at a comparison.
  Expression arithmetic();
  /// After its opening bracket.
  Expression listUpTo(std::string_view closing);
  /// Any number of `for NAME in FIRST..LAST`, each with or without `step STEP`.
  std::vector<Target> loops();
  Target newName();

  const Token& next(Index ahead = 0) const;
  Span nextSpan() const { return spanOf(next()); }
  Span lastSpan() const { return spanOf(tokens_[at_ - 1]); }
  std::string_view take() { return tokens_[at_++].text; }
  bool takeIf(std::string_view text);
  /// `example` shows the whole form.
  void expect(std::string_view text, const std::string& example);

  [[noreturn]] void fail(const Span& span, const std::string& cause) const;
  /// Explains why the next token cannot follow a whole expression.
  [[noreturn]] void failAtNext() const;
  /// If the rest of the line has signs that the language lacks.
  void failAtStrays() const;
  /// After a fault.
  void skipLine();

 private:
  Span spanOf(const Token& token) const;
  [[noreturn]] void failAtMismatch(const Token& opening, const Token& closing, std::string_view previous) const;
  void keepMeaningfulTokens(const std::vector<Token>& all);
  Expression chain(int leastPrecedence);
  Expression operand();
  Expression named();
  void readItems(Expression& list, std::string_view closing);
  void descend();

  const Sources& sources_;
  Index source_;
  std::vector<Token> tokens_;
  Index at_ = 0;
  Index depth_ = 0;
};

}  // namespace smop::formula
