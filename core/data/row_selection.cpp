#include "core/data/row_selection.h"

#include "core/base/random.h"
#include "core/data/group_rule.h"
#include "core/data/typed_columns.h"

namespace smop {
namespace {

LibsvmData subsetOf(const LibsvmData& all, const std::vector<Index>& rows) {
  auto features = std::make_shared<SparseRows>();
  features->columnCount = all.features->columnCount;
  auto codes = std::make_shared<Column::Codes>();
  // A label that only the other rows have is no class.
  LibsvmData subset{features, all.firstIndex, {all.labels.name, {}, codes, all.labels.levels}, {}};
  for (const Index row : rows) {
    all.features->forEachInRow(row, [&](Index j, double value) { features->add(j, value); });
    features->endRow();
    codes->push_back(static_cast<std::uint32_t>(codes->size()));
    subset.labels.entries.push_back(all.labels[row]);
    subset.lines.push_back(all.lines[row]);
  }
  return subset;
}

}  // namespace

std::vector<RowTest> rowTestsOf(const std::string& rule, const DataFile& file) {
  std::vector<RowTest> tests;
  for (const GroupRule::Part& part : GroupRule::parse(rule, file).parts) {
    if (part.form != GroupRule::Form::Meets) {
      throw InputError("The rows to use (--where) are " + inQuotes(rule) +
                       ", but must be given as COLUMN=A,B or COLUMN!=A, or by a comparison such as COLUMN>25.");
    }
    tests.push_back({part.column, part.condition});
  }
  return tests;
}

void keepRowsMeeting(DataFile& file, const std::vector<RowTest>& tests, const std::vector<Column>& columns) {
  if (tests.empty()) return;
  std::vector<Index> rows = indices(file.rowCount());
  Strings texts;
  for (std::size_t k = 0; k < tests.size(); ++k) {
    const std::vector<bool> meets = tests[k].condition.entriesMeeting(columns[k]);
    std::erase_if(rows, [&](Index row) { return !meets[(*columns[k].codes)[row]]; });
    texts.push_back(inQuotes(columns[k].name + " " + tests[k].condition.shownText()));
  }
  if (rows.empty()) refuse(file.path, "no row has " + listText(texts) + " (--where).");
  file.notices.push_back("Kept the " + countText(std::ssize(rows), "row") + " with " + listText(texts) + ", of " +
                         countText(file.rowCount()) + ".");
  if (file.libsvm) {
    file.libsvm = subsetOf(*file.libsvm, rows);
  } else {
    for (Index& row : rows) row = file.table.rows[row];
    file.table.rows = std::move(rows);
  }
}

DataFile withSelectedRows(DataFile file, const ImportOptions& options, const Monitor& monitor) {
  const std::vector<RowTest> tests = rowTestsOf(options.where, file);
  if (tests.empty()) return file;
  // As classes, since the rule may be there to remove the labels that are no numbers.
  const TypedColumns typed = typedColumns(
      file,
      {.read = options.read, .label = options.label, .numeric = options.numeric, .categorical = options.categorical},
      monitor);
  std::vector<Column> columns;
  for (const auto& [name, condition] : tests) {
    if (const std::string fault = condition.faultOn(columns.emplace_back(typed.named(file, name))); !fault.empty())
      refuse(file.path, "the rule " + inQuotes(name + condition.text()) + " (--where) " + fault + ".");
  }
  keepRowsMeeting(file, tests, columns);
  return file;
}

}  // namespace smop
