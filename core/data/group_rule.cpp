#include "core/data/group_rule.h"

#include <algorithm>

#include "core/data/column_lookup.h"

namespace smop {
namespace {

using IsColumn = std::function<bool(const std::string&)>;
using Form = GroupRule::Form;

GroupRule::Part parsePart(std::string_view text, const IsColumn& isColumn) {
  text = trimmed(text);
  std::vector<GroupRule::Part> readings{{std::string(text)}};
  for (std::size_t at = 1; at < text.size(); ++at) {
    const auto column = [&] { return std::string(trimmed(text.substr(0, at))); };
    if (const auto condition = Condition::parse(text.substr(at)))
      readings.push_back({column(), Form::Meets, *condition});
    if (text[at] != ':') continue;
    const std::string after(trimmed(text.substr(at + 1)));
    readings.push_back({column(), after == "each" ? Form::Each : Form::Bands, {Condition::Relation::Less, after}});
  }
  const auto found = std::ranges::find_if(readings, isColumn, &GroupRule::Part::column);
  return found != readings.end() ? *found : readings[readings.size() > 1 ? 1 : 0];
}

/// A comma parts columns only after one that takes no list.
std::size_t endOfPart(std::string_view text, const IsColumn& isColumn) {
  const std::string name = parsePart(text, isColumn).column;
  for (std::size_t at = text.find_first_of("&,", isColumn(name) ? name.size() : 0); at != std::string_view::npos;
       at = text.find_first_of("&,", at + 1)) {
    const GroupRule::Part part = parsePart(text.substr(0, at), isColumn);
    if (!isColumn(part.column)) continue;
    if (part.form <= Form::Each || (text[at] == '&' && (part.form == Form::Bands || part.condition.compares())))
      return at;
    // In dept=R&D the sign belongs to the value.
    const std::string_view rest = text.substr(at + 1);
    if (text[at] == '&' && isColumn(parsePart(rest.substr(0, rest.find('&')), isColumn).column)) return at;
  }
  return text.size();
}

}  // namespace

GroupRule GroupRule::parse(const std::string& text, const IsColumn& isColumn) {
  GroupRule rule;
  for (std::string_view rest = trimmed(text); !rest.empty();) {
    const std::size_t end = endOfPart(rest, isColumn);
    rule.parts.push_back(parsePart(rest.substr(0, end), isColumn));
    rest = trimmed(rest.substr(std::min(end + 1, rest.size())));
  }
  return rule;
}

GroupRule GroupRule::parse(const std::string& text, const DataFile& file) {
  return parse(text, [&](const std::string& name) { return hasColumn(file, name); });
}

std::string GroupRule::text() const {
  Strings texts;
  for (const auto& [column, form, condition] : parts) {
    const std::array<std::string, 4> endings{"", ":each", condition.text(), ":" + condition.operand};
    texts.push_back(column + endings[static_cast<std::size_t>(form)]);
  }
  return join(texts, " & ");
}

}  // namespace smop
