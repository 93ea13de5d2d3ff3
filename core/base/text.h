#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Numbers are read and written the same way in every locale.
namespace smop {

using Strings = std::vector<std::string>;

/// A finite number that fills the whole text. A leading plus is allowed.
std::optional<double> parseNumber(std::string_view text);
/// A number, or a percentage such as "20%", with any spaces round it.
std::optional<double> parseShare(std::string_view text);

/// The shortest text that reads back as the same double.
std::string exactText(double value);
std::string roundedText(double value, int significantDigits = 4);
/// Whether a number is too small or large to read without an exponent.
bool needsExponent(double value);
/// Rounded, with an exponent or without, so that a column or cell can keep to one notation. 0 is always "0".
std::string notationText(double value, bool withExponent, int significantDigits = 4);
std::string percentText(double share);
/// 21790 as "21,790".
std::string countText(std::int64_t count);
/// "1 row", "2 rows".
std::string countText(std::int64_t count, std::string_view noun);

/// The user's text in quotes, cut short and without control characters, for use in a message.
std::string inQuotes(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
Strings split(std::string_view text, char separator);
std::string join(const Strings& parts, std::string_view separator);
/// "a", "a and b", "a, b and c".
std::string listText(Strings parts);
std::string replaceAll(std::string text, std::string_view from, std::string_view to);

}  // namespace smop
