#include "core/formula/pasted_text.h"

#include <QString>
#include <algorithm>
#include <set>

#include "core/base/text.h"
#include "core/formula/tokens.h"

namespace smop::formula {
namespace {

using Spellings = std::initializer_list<std::pair<std::string_view, std::string_view>>;

bool isListedIn(std::string_view word, std::string_view words) {
  return (" " + std::string(words) + " ").find(" " + std::string(word) + " ") != std::string::npos;
}

/// Each entry has some words, with spaces between them, and what stands for them all.
std::string_view entryFor(std::string_view word, Spellings table) {
  const auto* found = std::ranges::find_if(table, [&](const auto& entry) { return isListedIn(word, entry.first); });
  return found == table.end() ? "" : found->second;
}

/// Makes a new text from a source, piece by piece, and keeps track of where each byte was typed.
class Rewriter {
 public:
  explicit Rewriter(const Source& source) : source_(source), typed_{source.typedText(), {}} {}

  /// The part is a view of the source, after those replaced so far.
  void replace(std::string_view part, std::string_view replacement) {
    const Index start = part.data() - source_.text.data();
    copyUpTo(start);
    text_ += replacement;
    copied_ = start + std::ssize(part);
    typed_.origins.resize(text_.size(), source_.typedSpan({0, start, std::ssize(part)}));
  }

  Source finish() {
    if (copied_ == 0) return source_;
    copyUpTo(std::ssize(source_.text));
    return {std::move(text_), source_.kind, source_.name, std::make_shared<Source::Typed>(std::move(typed_))};
  }

 private:
  void copyUpTo(Index end) {
    text_.append(source_.text, copied_, end - copied_);
    for (; copied_ < end; ++copied_) typed_.origins.push_back(source_.typedSpan({0, copied_, 1}));
  }

  const Source& source_;
  std::string text_;
  Source::Typed typed_;
  Index copied_ = 0;
};

std::string_view textFrom(const Token& first, const Token& last) { return {first.text.begin(), last.text.end()}; }
bool touches(const Token& first, const Token& second) { return first.text.end() == second.text.begin(); }
bool endsLine(const Token& token) {
  return token.kind == Token::Kind::LineEnd || token.kind == Token::Kind::Comment || token.kind == Token::Kind::End;
}

// Characters

bool isSuperscript(std::string_view sign) { return isListedIn(sign, "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹ ⁻ ⁺"); }

/// Empty for one that has no single meaning.
std::string plainCharacter(std::string_view sign) {
  const std::string_view known = entryFor(sign, {{"− – — ‐ ‑ ‒ ⁻", "-"},
                                                 {"× · ⋅ ∗ ∙ • ✕ ⨯ \u2062", "*"},
                                                 {"÷ ∕ ⁄", "/"},
                                                 {"≤ ⩽ ≦", "<="},
                                                 {"≥ ⩾ ≧", ">="},
                                                 {"≠", "!="},
                                                 {"∼", "~"},
                                                 {"ˆ", "^"},
                                                 {"∞", "inf"},
                                                 {"∈", " in "},
                                                 {"√", " sqrt "},
                                                 {"“ ”", "\""},
                                                 {"\u200B \u2060 \u2061 \uFEFF \f \v", " "}});
  if (!known.empty() || isListedIn(sign, "… ⁽ ⁾ ⁼ ⁿ ⁱ")) return std::string(known);
  // Unicode knows the plain forms of spaces, wide signs, subscripts, fractions and the italic letters of equations.
  const QString character = QString::fromUtf8(sign.data(), std::ssize(sign));
  const QString plain = character.normalized(QString::NormalizationForm_KC);
  if (plain.size() > 2 && plain[1] == u'⁄') return "(" + replaceAll(plain.toStdString(), "⁄", "/") + ")";
  const bool isRaisedLetter = plain.size() == 1 && plain[0].isLetter() &&
                              character[0].category() != QChar::Letter_Lowercase &&
                              character[0].category() != QChar::Letter_Uppercase && !character[0].isSurrogate();
  return plain.size() == 1 && plain != character && !isRaisedLetter ? plain.toStdString() : "";
}

Source withPlainCharacters(const Source& source) {
  Rewriter rewriter(source);
  const std::vector<Token> tokens = tokensOf(source.text);
  bool isInQuotes = false;
  for (auto token = tokens.begin(); token != tokens.end(); ++token) {
    isInQuotes = (isInQuotes || token->text == "“") && token->text != "”" && token->text != "\n";
    if (token->kind != Token::Kind::Stray || (isInQuotes && token->text != "“")) continue;
    const auto first = token;
    std::string plain = plainCharacter(token->text);
    if (isSuperscript(token->text)) {
      while (isSuperscript(token[1].text) && touches(*token, token[1])) plain += plainCharacter((++token)->text);
      plain = "^(" + plain + ")";
    }
    if (!plain.empty()) rewriter.replace(textFrom(*first, *token), plain);
  }
  return rewriter.finish();
}

// Signs and words of other languages

/// The names that a problem gives meanings of its own.
struct OwnNames {
  std::set<std::string_view> indexed;
  std::set<std::string_view> others;  ///< Of functions and tables.

  explicit OwnNames(const Sources& sources) {
    for (const Source& source : sources) {
      const std::vector<Token> tokens = tokensOf(source.text);
      for (std::size_t k = 0; k + 2 < tokens.size(); ++k) {
        const bool isList =
            tokens[k + 1].text == "=" && (tokens[k + 2].text == "[" || tokens[k + 2].kind == Token::Kind::Text);
        if (tokens[k].kind == Token::Kind::Name && (tokens[k + 1].text == "[" || isList))
          indexed.insert(tokens[k].text);
        if (tokens[k].text == "table" || (tokens[k].text == "let" && tokens[k + 2].text == "("))
          others.insert(tokens[k + 1].text);
      }
    }
  }
};

bool isCallable(std::string_view name) { return isFunction(name) || isUnreservedFunction(name) || isStatistic(name); }

/// Empty if there is none, or it is not quite the same.
std::string plainFunction(std::string_view name) {
  if (!adviceOnName(name).empty()) return {};
  const std::string lower = lowerCase(name);
  const std::string_view other = entryFor(lower, {{"fabs absolute", "abs"},
                                                  {"maximum fmax amax", "max"},
                                                  {"minimum fmin amin", "min"},
                                                  {"average", "avg"},
                                                  {"product", "prod"}});
  const std::string plain = !other.empty()             ? std::string(other)
                            : lower.starts_with("arc") ? "a" + lower.substr(3)
                                                       : lower;
  return isCallable(plain) ? plain : "";
}

/// What stands before, between and after the arguments of a function that the language writes with signs.
Strings piecesOf(std::string_view name) {
  const std::string_view pieces = entryFor(
      lowerCase(name), {{"pow power", "((|)^(|))"}, {"square", "((|)^2)"}, {"if where ifelse", "((|)?(|):(|))"}});
  return pieces.empty() ? Strings() : split(pieces, '|');
}

class Translator {
 public:
  Translator(const Source& source, const OwnNames& own)
      : own_(own), tokens_(tokensOf(source.text)), rewriter_(source), commas_(tokens_.size()) {
    std::vector<std::size_t> open;
    for (std::size_t k = 0; k < tokens_.size(); ++k) {
      if (isOpening(tokens_[k])) open.push_back(k);
      if (tokens_[k].text == "," && !open.empty()) ++commas_[open.back()];
      if (isClosing(tokens_[k]) && !open.empty()) open.pop_back();
    }
  }

  Source translate() {
    while (next().kind != Token::Kind::End) {
      const bool beginsLine = std::exchange(beginsLine_, false) && open_.empty();
      if (!(beginsLine && takeStartOfLine()) && !takeSign() && !takeCall()) takeAsItIs();
    }
    return rewriter_.finish();
  }

 private:
  static bool isOpening(const Token& token) { return token.text == "(" || token.text == "[" || token.text == "{"; }
  static bool isClosing(const Token& token) { return token.text == ")" || token.text == "]" || token.text == "}"; }

  const Token& next(std::size_t ahead = 0) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }

  bool take(std::size_t count, std::string_view replacement) {
    rewriter_.replace(textFrom(next(), next(count - 1)), replacement);
    at_ += count;
    return true;
  }

  /// If the next tokens, without any space, make up this text.
  bool takeIf(std::string_view text, std::size_t count, std::string_view replacement) {
    return textFrom(next(), next(count - 1)) == text && take(count, replacement);
  }

  bool takeRestOfLine() {
    std::size_t count = 1;
    while (next(count).kind != Token::Kind::LineEnd && next(count).kind != Token::Kind::End) ++count;
    return take(count, "");
  }

  bool takeStartOfLine() {
    if (next().text == "%" || textFrom(next(), next(1)) == "//") return takeRestOfLine();
    if (next().text == "=") return take(1, "");
    const std::string word = lowerCase(next().text);
    const std::size_t ofConstraint = word == "subject" && lowerCase(next(1).text) == "to" ? 2
                                     : lowerCase(textFrom(next(), next(3))) == "s.t."     ? 4
                                                                                          : 0;
    if (ofConstraint > 0) return take(ofConstraint + (next(ofConstraint).text == ":" ? 1 : 0), "subject to ");
    if (!isListedIn(word, "minimise minimize maximise maximize")) return false;
    if (next(1).text == ":" || next(1).text == "=") return take(2, word + " ");
    return word != next().text && (next(1).kind <= Token::Kind::Name || next(1).text == "(") && next(1).text != "for" &&
           take(1, word);
  }

  bool takeSign() {
    if (next().text == ";" && open_.empty()) {
      beginsLine_ = true;
      return take(1, endsLine(next(1)) || next(1).text == "%" ? "" : "\n");
    }
    // These go on with the next line.
    if (takeIf("\\\n", 2, " ") || (next(2).text == "\n" && textFrom(next(), next(1)) == "..." && take(3, " ")))
      return true;
    return takeIf("**", 1, "^") || takeIf(".^", 2, "^") || takeIf(".*", 2, "*") || takeIf("./", 2, "/") ||
           takeIf("~=", 2, "!=") || takeIf("<>", 2, "!=");
  }

  /// The tokens of a prefix such as `np.` or `std::`.
  std::size_t lengthOfModule() const {
    if (own_.others.contains(next().text) || !isListedIn(next().text, "np numpy math Math jnp torch sp sympy std"))
      return 0;
    if (next(1).text == ".") return 2;
    return textFrom(next(1), next(2)) == "::" && next(3).kind == Token::Kind::Name ? 3 : 0;
  }

  bool takeCall() {
    if (next().kind != Token::Kind::Name) return false;
    const std::size_t module = lengthOfModule();
    const std::string_view name = next(module).text;
    const std::string lower = lowerCase(name);
    if (next(module + 1).text != "(") return module > 0 && isListedIn(lower, "pi e inf") && take(module + 1, lower);
    if (module == 0 && (own_.others.contains(name) || isCallable(name) || isKeyword(name) ||
                        (at_ > 0 && tokens_[at_ - 1].text == "~")))
      return false;
    if (lower == "pi" && next(module + 2).text == ")") return take(module + 3, "_pi");
    const std::size_t commas = commas_[at_ + module + 1];
    Strings pieces = piecesOf(name);
    if (pieces.size() != commas + 2) pieces.clear();
    if (module == 0 && own_.indexed.contains(name)) {
      pieces.assign(commas + 2, ",");
      pieces.front() = std::string(name) + "[";
      pieces.back() = "]";
    }
    if (!pieces.empty()) {
      std::ranges::reverse(pieces);
      take(module + 2, pieces.back());
      pieces.pop_back();
      open_.push_back(std::move(pieces));
      return true;
    }
    // NumPy rounds halves to even numbers.
    const std::string plain =
        module > 0 && (name == "round" || name == "rint") ? "numpy_" + std::string(name) : plainFunction(name);
    return (module > 0 || !plain.empty()) && take(module + 1, plain.empty() ? std::string(name) : plain);
  }

  void takeAsItIs() {
    const bool closes = isClosing(next()) && !open_.empty();
    beginsLine_ = next().kind == Token::Kind::LineEnd &&
                  (at_ == 0 || tokens_[at_ - 1].kind != Token::Kind::Sign || isClosing(tokens_[at_ - 1]));
    if (isOpening(next())) open_.emplace_back();
    if ((next().text == ")" || next().text == ",") && !open_.empty() && !open_.back().empty()) {
      rewriter_.replace(next().text, open_.back().back());
      open_.back().pop_back();
    }
    if (closes) open_.pop_back();
    ++at_;
  }

  const OwnNames& own_;
  std::vector<Token> tokens_;
  Rewriter rewriter_;
  std::vector<std::size_t> commas_;  ///< For each opening bracket, how many stand right within it.
  std::vector<Strings> open_;        ///< For each open bracket, what replaces its commas and its end, last first.
  std::size_t at_ = 0;
  bool beginsLine_ = true;
};

}  // namespace

Sources inPlainNotation(const Sources& sources) {
  Sources lettered;
  std::ranges::transform(sources, std::back_inserter(lettered), withPlainCharacters);
  const OwnNames own(lettered);
  Sources plain;
  for (const Source& source : lettered) plain.push_back(Translator(source, own).translate());
  return plain;
}

std::string adviceOnSign(std::string_view sign) {
  const std::string_view advice = entryFor(
      sign, {{"\"", "These quotes are not closed"},
             {"' ‘ ’",
              "A formula holds no quotes, but for double ones about the name of a file or a column. Write a transpose "
              "as a sum"},
             {";", "Separate values with commas, write decimals with a point, and a matrix as [[1, 2], [3, 4]]"},
             {"%", "Write a remainder as mod(a, b), 5% as 0.05, and a comment after #"},
             {"|", "Write an absolute value as abs(x), and \"or\" as ||"},
             {"&", "Write \"and\" as &&"},
             {"!", "Write \"not\" with the opposite comparison, and a factorial as prod(i for i in 1..n)"},
             {"∑ ∏ ‖ ∥ @", "Write sums, products and norms out, as in sum(x[i]^2 for i in 1..n)"},
             {"\\ $", "LaTeX and the cells of a sheet are not read. Write as in (a + b) / sqrt(c)"},
             {"…", "Write a range as 1..n, and a long sum as sum(x[i] for i in 1..n)"},
             {"∀", "Repeat a statement by ending it with for i in 1..n"},
             {"±", "Write the two cases apart, as in -1 <= a - b <= 1"},
             {"°", "Angles are in radians: write 30 * pi / 180"}});
  if (!advice.empty()) return std::string(advice);
  const auto first = static_cast<unsigned char>(sign[0]);
  return first > '~' || first < ' ' ? "Use plain ASCII signs and spaces, and write an index as x[i]"
                                    : "The sign " + inQuotes(sign) + " has no meaning here";
}

std::string adviceOnName(std::string_view name) {
  return std::string(
      entryFor(name, {{"LOG Log lg", "write log10 or ln, as programs differ on its base"},
                      {"ATAN2", "write atan2(y, x); a spreadsheet takes x first"},
                      {"INT int fix trunc TRUNC", "write floor or ceil, or declare the variable with integer"},
                      {"numpy_round numpy_rint", "write round, which takes halves away from 0"},
                      {"pow power POWER", "write a power as a^b"},
                      {"if IF where ifelse", "write a choice as condition ? a : b"},
                      {"norm dot SUMSQ SUMPRODUCT Σ Π", "write it out, as in sum(x[i]^2 for i in 1..n)"},
                      {"std var STDEV VAR", "the spread over the draws or rows is sd(...) or variance(...)"},
                      {"range len length size", "write a range as for i in 1..n, with a constant n"},
                      {"clip clamp", "write min(max(x, low), high)"},
                      {"PI Pi", "write pi"},
                      {"Inf INF Infinity", "write inf"}}));
}

}  // namespace smop::formula
