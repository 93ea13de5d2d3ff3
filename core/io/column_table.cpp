#include "core/io/column_table.h"

namespace smop {

TextTable columnTable(const std::vector<ColumnRole>& roles) {
  TextTable table{"Columns", {"Number", "Column", "Kind", "Use", "Values", "Missing", "Why"}};
  for (const ColumnRole& role : roles) {
    table.rows.push_back({std::to_string(table.rows.size() + 1), role.name, role.kindText(), role.useText(),
                          std::to_string(role.distinct), std::to_string(role.missing),
                          role.why() + (role.fault.empty() ? "" : "; " + role.fault)});
  }
  return table;
}

}  // namespace smop
