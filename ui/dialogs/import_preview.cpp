#include "ui/dialogs/import_preview.h"

#include "core/data/dataset_builder.h"
#include "core/data/label_rule.h"
#include "core/data/row_selection.h"

namespace smop {
namespace {

constexpr Index kPreviewRows = 100;
constexpr Index kPreviewColumns = 2000;
/// A label with more numbers than a grade has is taken for a quantity.
constexpr std::size_t kMostClasses = 10;

void fillCells(ImportPreview& preview, const DataFile& file) {
  const Index width =
      std::min(kPreviewColumns, file.libsvm ? file.libsvm->features->columnCount : file.table.columnCount());
  for (Index c = 0; c < width; ++c) {
    preview.columnNames.push_back(file.libsvm ? std::to_string(c + file.libsvm->firstIndex) : file.table.names[c]);
  }
  for (Index row = 0; row < std::min(kPreviewRows, file.rowCount()); ++row) {
    Strings& cells = preview.rows.emplace_back(width, "0");
    for (Index c = 0; c < width && !file.libsvm; ++c) cells[c] = file.table.cell(row, c);
    if (!file.libsvm) continue;
    file.libsvm->features->forEachInRow(row, [&](Index c, double value) {
      if (c < width) cells[c] = exactText(value);
    });
  }
}

/// The most frequent first.
Strings valuesIn(const Column& column) {
  Tally counts = mostFrequentFirst(tally(column));
  counts.resize(std::min<std::size_t>(counts.size(), 100));
  Strings values;
  for (const auto& [value, rows] : counts) values.push_back(column.textOf(value));
  return values;
}

void describeLabel(ImportPreview& preview, const DataFile& file, const TypedColumns& typed) {
  // As classes, so that text is no fault yet.
  ImportOptions options = preview.options;
  options.loss = Loss::Logistic;
  const Column labels = file.libsvm ? typed.labels(file, options) : typed.columns[typed.labelPosition];
  preview.labelName = labels.name;
  preview.labelValues = valuesIn(labels);
  preview.labelIsQuantity = !labels.isText() && preview.labelValues.size() > kMostClasses;
  try {
    if (const LabelRule rule = LabelRule::learn(labels, {}, {}, {}); rule.seemsReversed())
      preview.likelierPositive = rule.negative;
  } catch (const InputError&) {
    return;  // Without two classes there is nothing to propose.
  }
}

}  // namespace

ImportPreview previewImport(const RunSpec& spec, const ImportPreview& last, const Monitor& monitor) {
  ImportPreview preview;
  std::optional<DataFile> selected;
  try {
    const ImportOptions& options = preview.options = resolvedImport(spec.problem);
    preview.groupRule = GroupRule::parse(options.group, [](const std::string&) { return false; });
    ReadOptions before = last.options.read;
    before.missingCodes = options.read.missingCodes;
    preview.file = last.file && options.read == before
                       ? last.file
                       : std::make_shared<const DataFile>(readProblemFile(spec.problem, monitor));
    preview.groupRule = GroupRule::parse(options.group, *preview.file);
    if (!options.where.empty()) selected = withSelectedRows(*preview.file, options, monitor);
    const DataFile& file = selected ? *selected : *preview.file;
    const TypedColumns typed = typedColumns(file, options, monitor);
    preview.roles = typed.roles;
    describeLabel(preview, file, typed);
    for (const GroupRule::Part& part : preview.groupRule.parts)
      preview.groupValues.push_back(valuesIn(typed.named(file, part.column)));
    if (!options.group.empty())
      preview.problem = describeDataset(buildDataset(file, typed, options, spec.seed, monitor), spec.problem.tradeOff);
  } catch (const InputError& error) {
    preview.fault = error.what();
  }
  if (preview.file) fillCells(preview, selected ? *selected : *preview.file);
  return preview;
}

}  // namespace smop
