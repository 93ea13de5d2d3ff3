#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace smop::formula {

struct Token {
  enum class Kind : std::uint8_t { Number, Name, Text, Sign, Comment, LineEnd, Stray, End };

  Kind kind = Kind::End;
  std::string_view text;  ///< A part of the text that was cut up.
};

/// Never fails: what belongs to no token is a stray one. The last is the end.
std::vector<Token> tokensOf(std::string_view text);

bool isKeyword(std::string_view name);
bool isFunction(std::string_view name);
/// These are no words of the language: a value may have such a name.
bool isStatistic(std::string_view name);
/// Nor are these, as problems were written before they came.
bool isUnreservedFunction(std::string_view name);
/// Whether a function takes any number of values.
bool isReduction(std::string_view name);

}  // namespace smop::formula
