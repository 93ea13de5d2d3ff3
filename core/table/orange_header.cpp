#include "core/table/orange_header.h"

#include <QRegularExpression>
#include <algorithm>

namespace smop {
namespace {

bool isOneOf(std::string_view cell, std::string_view words) { return std::ranges::count(split(words, ' '), cell) > 0; }

/// Its flags, without attributes such as color=red. Nothing if the cell holds anything else.
std::optional<Strings> flagsIn(std::string_view cell) {
  Strings flags = split(replaceAll(std::string(cell), "\\ ", "_"), ' ');
  std::erase_if(flags, [](const std::string& word) { return word.empty() || word.find('=', 1) != std::string::npos; });
  const auto isFlag = [](const std::string& word) { return isOneOf(word, "m meta i ignore w weight c class"); };
  return std::ranges::all_of(flags, isFlag) ? std::optional(flags) : std::nullopt;
}

Declaration declarationOf(std::string_view type, const Strings& flags) {
  const auto has = [&](const char* words) {
    return std::ranges::any_of(flags, [words](const std::string& flag) { return isOneOf(flag, words); });
  };
  return {type.find(' ') != std::string_view::npos || isOneOf(type, "d discrete categorical"), isOneOf(type, "t time"),
          has("c class"), has("m meta i ignore w weight"), has("w weight")};
}

}  // namespace

std::optional<OrangeHeader> findOrangeHeader(const Grid& grid) {
  if (grid.rowCount() < 3 || grid.width(0) < 2 || grid.width(1) != grid.width(0)) return std::nullopt;
  bool hasFlags = true;
  for (Index column = 0; column < grid.width(2); ++column) hasFlags = hasFlags && flagsIn(grid.cell(2, column));
  if (!hasFlags && grid.line(2) == grid.line(1) + 1) return std::nullopt;
  OrangeHeader header{hasFlags ? 3 : 2, {}};
  bool namesAType = false;
  for (Index column = 0; column < grid.width(0); ++column) {
    const std::string_view type = grid.cell(1, column);
    const bool isNamed = isOneOf(type, "c continuous n numeric d discrete categorical s string text t time");
    if (!isNamed && type.find(' ') == std::string_view::npos && !type.empty()) return std::nullopt;
    namesAType = namesAType || isNamed;
    header.declarations.push_back(
        declarationOf(type, flagsIn(hasFlags ? grid.cell(2, column) : "").value_or(Strings())));
  }
  // A table of single letters could look the same, but none has a blank flag.
  const auto hasNoFlag = [](const Declaration& column) { return !column.isTarget && !column.isIgnored; };
  return namesAType && std::ranges::any_of(header.declarations, hasNoFlag) ? std::optional(header) : std::nullopt;
}

void readOrangeLetters(Table& table) {
  static const QRegularExpression kLetters("^([cmiw]?)([CDNST]?)#(.+)$");
  Strings names;
  std::vector<Declaration> declarations;
  int marked = 0;
  bool hasRoleAndType = false;
  for (const std::string& name : table.names) {
    const QRegularExpressionMatch match = kLetters.match(QString::fromStdString(name));
    const std::string flag = match.captured(1).toStdString();
    const std::string type = match.captured(2).toLower().toStdString();
    const bool isMarked = !flag.empty() || !type.empty();
    marked += isMarked ? 1 : 0;
    hasRoleAndType = hasRoleAndType || (!flag.empty() && (!type.empty() || flag == "c"));
    names.push_back(isMarked ? match.captured(3).toStdString() : name);
    declarations.push_back(declarationOf(type, {flag}));
  }
  // One name such as "C# years" says nothing.
  if (marked < 2 && !hasRoleAndType) return;
  makeNamesDistinct(names);
  table.names = std::move(names);
  table.declarations = std::move(declarations);
}

}  // namespace smop
