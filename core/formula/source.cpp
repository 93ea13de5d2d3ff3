#include "core/formula/source.h"

#include <algorithm>

#include "core/base/text.h"

namespace smop::formula {

Remark remarkAt(const Sources& sources, const Span& span, const std::string& cause) {
  const Source& source = sources[span.source];
  const std::string_view before = std::string_view(source.text).substr(0, span.start);
  const std::string_view inLine = before.substr(before.rfind('\n') + 1);
  const std::string character =
      std::to_string(1 + std::ranges::count_if(inLine, [](unsigned char c) { return (c & 0xC0U) != 0x80U; }));
  const std::string line = std::to_string(1 + std::ranges::count(before, '\n'));
  std::string place = "Line " + line;
  if (source.kind != Source::Kind::Lines) {
    place = source.name + ", " + inQuotes(source.text) + ", at character " + character;
  } else if (!source.name.empty()) {
    place = source.name + ", line " + line + ", character " + character;
  }
  return {place + ": " + cause + ".", span};
}

}  // namespace smop::formula
