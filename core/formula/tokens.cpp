#include "core/formula/tokens.h"

#include <algorithm>
#include <initializer_list>

#include "core/formula/operations.h"

namespace smop::formula {
namespace {

bool isAmong(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

std::size_t digitsFrom(std::string_view text, std::size_t at) {
  return std::min(text.size(), text.find_first_not_of("0123456789", at));
}

/// 0 if the text begins with none. Accented, Greek and Cyrillic letters count, but not × and ÷, which lie among them.
std::size_t letterLength(std::string_view text) {
  if (text.empty()) return 0;
  const auto first = static_cast<unsigned char>(text[0]);
  if (first == '_' || (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z')) return 1;
  const bool isWide = first >= 0xC3 && first <= 0xD3 && first != 0xCB && text.size() > 1 &&
                      (static_cast<unsigned char>(text[1]) & 0xC0U) == 0x80U;
  return isWide && !text.starts_with("×") && !text.starts_with("÷") ? 2 : 0;
}

std::size_t nameLength(std::string_view text) {
  std::size_t end = 0;
  while (const std::size_t letter = letterLength(text.substr(end))) end = digitsFrom(text, end + letter);
  return end;
}

std::size_t numberLength(std::string_view text) {
  std::size_t end = digitsFrom(text, 0);
  if (text.substr(end).starts_with('.') && !text.substr(end).starts_with("..")) end = digitsFrom(text, end + 1);
  if (end == 0 || text.substr(0, end) == ".") return 0;
  if (!isAmong(text.substr(end, 1), {"e", "E"})) return end;
  const std::size_t digits = end + (isAmong(text.substr(end + 1, 1), {"+", "-"}) ? 2 : 1);
  return digitsFrom(text, digits) > digits ? digitsFrom(text, digits) : end;
}

Token firstToken(std::string_view text) {
  using enum Token::Kind;
  if (text[0] == '\n') return {LineEnd, text.substr(0, 1)};
  if (text[0] == '#') return {Comment, text.substr(0, text.find('\n'))};
  if (const std::size_t length = numberLength(text)) return {Number, text.substr(0, length)};
  if (const std::size_t length = nameLength(text)) return {Name, text.substr(0, length)};
  if (const std::size_t end = text[0] == '"' ? text.find_first_of("\"\n", 1) : 0;
      end > 0 && end < text.size() && text[end] == '"')
    return {Text, text.substr(0, end + 1)};
  if (text[0] == '.' && letterLength(text.substr(1)) > 0) return {Sign, text.substr(0, 1)};
  if (isAmong(text.substr(0, 2), {"<=", ">=", "==", "!=", "&&", "||", "..", "**"})) return {Sign, text.substr(0, 2)};
  if (std::string_view("+-*/^()[]{},<>=?:~").find(text[0]) != std::string_view::npos) return {Sign, text.substr(0, 1)};
  std::size_t length = 1;
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) ++length;
  return {Stray, text.substr(0, length)};
}

}  // namespace

std::vector<Token> tokensOf(std::string_view text) {
  std::vector<Token> tokens;
  for (;;) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r")));
    if (text.empty()) break;
    text.remove_prefix(tokens.emplace_back(firstToken(text)).text.size());
  }
  tokens.push_back({Token::Kind::End, text});
  return tokens;
}

bool isKeyword(std::string_view name) {
  return isAmong(name, {"variable", "constant", "let", "random", "minimise", "minimize", "maximise", "maximize",
                        "subject", "for", "in"});
}

bool isReduction(std::string_view name) { return isAmong(name, {"sum", "prod", "avg", "min", "max"}); }

bool isStatistic(std::string_view name) {
  return isAmong(name, {"mean", "variance", "sd", "quantile", "cvar", "prob"});
}

bool isUnreservedFunction(std::string_view name) {
  return isAmong(name, {"floor", "ceil", "round", "mod", "hypot", "erf"});
}

bool isFunction(std::string_view name) {
  return isReduction(name) || (findOperation(name) != nullptr && !isUnreservedFunction(name));
}

}  // namespace smop::formula
