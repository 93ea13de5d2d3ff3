#include "core/formula/source.h"

#include <algorithm>

#include "core/base/text.h"

namespace smop::formula {
namespace {

std::string linesOf(const std::vector<Remark>& remarks) {
  Strings lines;
  for (const Remark& remark : remarks) lines.push_back(remark.message);
  return join(lines, "\n");
}

}  // namespace

Span Source::typedSpan(const Span& span) const {
  if (!typed) return span;
  if (span.start >= std::ssize(text)) return {span.source, std::ssize(typed->text), 0};
  const Index start = typed->origins[span.start].start;
  return {span.source, start, span.length > 0 ? typed->origins[span.end() - 1].end() - start : 0};
}

Fault::Fault(std::vector<Remark> remarks)
    : InputError(linesOf(remarks)), remarks_(std::make_shared<const std::vector<Remark>>(std::move(remarks))) {}

Remark remarkAt(const Sources& sources, const Span& span, const std::string& cause) {
  const Source& source = sources[span.source];
  const Span typed = source.typedSpan(span);
  const std::string_view before = std::string_view(source.typedText()).substr(0, typed.start);
  const std::string_view inLine = before.substr(before.rfind('\n') + 1);
  const std::string character =
      std::to_string(1 + std::ranges::count_if(inLine, [](unsigned char c) { return (c & 0xC0U) != 0x80U; }));
  const std::string line = std::to_string(1 + std::ranges::count(before, '\n'));
  std::string place = "Line " + line;
  if (source.kind != Source::Kind::Lines) {
    place = source.name + ", " + inQuotes(source.typedText()) + ", at character " + character;
  } else if (!source.name.empty()) {
    place = source.name + ", line " + line + ", character " + character;
  }
  return {place + ": " + cause + ".", typed};
}

}  // namespace smop::formula
