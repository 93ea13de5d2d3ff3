#include "ui/dialogs/import_preview.h"

#include "core/data/dataset_builder.h"

namespace smop {
namespace {

constexpr Index kPreviewRows = 100;
constexpr Index kPreviewColumns = 2000;
/// A label with more numbers than a grade has is taken for a quantity.
constexpr std::size_t kMostClasses = 10;

void fillCells(ImportPreview& preview) {
  const DataFile& file = *preview.file;
  const Index width =
      std::min(kPreviewColumns, file.libsvm ? file.libsvm->features->columnCount : file.table.columnCount());
  for (Index c = 0; c < width; ++c) {
    preview.columnNames.push_back(file.libsvm ? std::to_string(c + file.libsvm->firstIndex) : file.table.names[c]);
    preview.columnKinds.emplace_back(
        nameOf(file.libsvm || !preview.columns ? ColumnKind::Number : (*preview.columns)[c].kind));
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

/// Without a name, the default label.
Column columnOf(const ImportPreview& preview, const std::string& name) {
  const DataFile& file = *preview.file;
  if (!file.libsvm) return name.empty() ? preview.columns->back() : (*preview.columns)[file.table.findColumn(name)];
  return name.empty() ? file.libsvm->labels
                      : libsvmColumn(*file.libsvm->features, file.libsvm->firstIndex, name, file.path);
}

/// The most frequent first.
Strings valuesIn(const Column& column) {
  auto counts = tally(column.values);
  std::ranges::stable_sort(counts, std::greater(), [](const auto& entry) { return entry.second; });
  counts.resize(std::min<std::size_t>(counts.size(), 100));
  Strings values;
  for (const auto& [value, rows] : counts) values.push_back(column.textOf(value));
  return values;
}

}  // namespace

GroupRule splitGroupRule(const std::string& rule, const Strings& columnNames) {
  return GroupRule::parse(rule, [&](const std::string& name) { return std::ranges::count(columnNames, name) > 0; });
}

ImportPreview previewImport(const RunSpec& spec, const ImportPreview& last, const Monitor& monitor) {
  ImportPreview preview;
  try {
    const ImportOptions& options = preview.options = resolvedImport(spec.problem);
    const bool isSameFile = last.file && options.read == last.options.read;
    preview.file = isSameFile ? last.file : std::make_shared<const DataFile>(readProblemFile(spec.problem, monitor));
    const bool isSameTyping = isSameFile && last.columns && options.numeric == last.options.numeric &&
                              options.categorical == last.options.categorical && options.loss == last.options.loss &&
                              (options.loss == Loss::Logistic || options.label == last.options.label);
    preview.columns = isSameTyping
                          ? last.columns
                          : std::make_shared<const std::vector<Column>>(typedColumns(*preview.file, options, monitor));
    const Column labels = columnOf(preview, options.label);
    preview.labelValues = valuesIn(labels);
    preview.labelIsQuantity = !labels.isText() && preview.labelValues.size() > kMostClasses;
    if (!options.group.empty()) {
      preview.groupValues =
          valuesIn(columnOf(preview, splitGroupRule(options.group, preview.file->table.names).column));
      preview.problem = describeDataset(buildDataset(*preview.file, *preview.columns, options, spec.seed, monitor),
                                        spec.problem.tradeOff);
    }
  } catch (const InputError& error) {
    preview.fault = error.what();
  }
  if (preview.file) fillCells(preview);
  return preview;
}

}  // namespace smop
