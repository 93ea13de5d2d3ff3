#include "core/io/predictions.h"

#include <cmath>

#include "core/base/random.h"
#include "core/data/column_lookup.h"
#include "core/data/data_checks.h"
#include "core/data/grouping.h"
#include "core/data/label_rule.h"
#include "core/data/typed_columns.h"
#include "core/io/atomic_file.h"

namespace smop {
namespace {

/// As --label would name it: empty for LIBSVM's own. Nothing if the file has no labels.
std::optional<std::string> labelIn(const DataFile& file, const Encoding& encoding) {
  if (file.libsvm) return encoding.labelName == file.libsvm->labels.name ? "" : encoding.labelName;
  const Table& table = file.table;
  if (table.hasHeader && encoding.hasHeader)
    return hasColumn(file, encoding.labelName) ? std::optional(encoding.labelName) : std::nullopt;
  return table.columnCount() == encoding.fileColumns && encoding.labelPosition < table.columnCount()
             ? std::optional(table.names[encoding.labelPosition])
             : std::nullopt;
}

Examples labelledRows(const Encoding& encoding, const MatchedFile& data, const Column& labels) {
  Examples examples{data.features, {}, {}};
  if (encoding.isRegression) examples.targets = labels.values();
  const Column signs = encoding.isRegression
                           ? labels
                           : LabelRule::ofClasses(encoding.positive, encoding.negative).signsOf(labels, data.file);
  for (const double sign : signs.values()) {
    examples.labels.push_back(encoding.isRegression || sign > 0 ? 1 : -1);
    if (std::isnan(sign)) examples.labels.back() = 0;
  }
  return examples;
}

}  // namespace

double Predictions::probability(Index row) const { return 1 / (1 + std::exp(-margins[row])); }

std::string Predictions::csv(const Execution& execution, const Table& inputs) const {
  Strings names = header;
  names.insert(names.end(), inputs.names.begin(), inputs.names.end());
  std::string text = csvLine(names);
  for (Index row = 0; row < std::ssize(lines); ++row) {
    execution.throwIfStopped();
    const std::string line = std::to_string(lines[row]);
    Strings cells = classes.empty() ? Strings{line, exactText(margins[row])}
                                    : Strings{line, exactText(probability(row)), classOf(row), classes.back()};
    cells.resize(header.size());
    for (Index column = 0; column < inputs.columnCount(); ++column) cells.emplace_back(inputs.cell(row, column));
    text += csvLine(cells);
  }
  return text;
}

void Predictions::save(const std::string& path, const Execution& execution, const Table& inputs) const {
  writeFile(path, csv(execution, inputs));
}

Predictions predict(const Model& model, const MatchedFile& data, const Execution& execution) {
  const Encoding& encoding = model.encoding;
  Predictions predictions{{"line", "prediction"}, {}, {}, {}, data.notices};
  if (!encoding.isRegression) {
    predictions.header = {"line", "probability", "prediction"};
    if (model.namesClassInCsv) predictions.header.emplace_back("probability_of");
    predictions.classes = {encoding.negative, encoding.positive};
  }
  std::ranges::move(describeFilling(data.featureColumns(), indices(data.file.rowCount())),
                    std::back_inserter(predictions.notices));
  for (Index row = 0; row < data.file.rowCount(); ++row) {
    execution.throwIfStopped();
    predictions.lines.push_back(data.file.line(row));
    predictions.margins.push_back(marginOf(*data.features, row, model.coefficients));
  }
  return predictions;
}

Predictions predict(const Model& model, const std::string& dataPath, const ReadOptions& options,
                    const Monitor& monitor) {
  return predict(model, MatchedFile(dataPath, options, model.encoding, {}, monitor), monitor.execution);
}

Rating rate(const Model& model, const MatchedFile& data, const std::string& groupRule, const ReadOptions& options,
            const Monitor& monitor) {
  const std::optional<std::string> label = labelIn(data.file, model.encoding);
  if (!label) return {};
  ImportOptions import{.read = options, .label = *label};
  if (model.encoding.isRegression && !data.file.libsvm) import.numeric = {*label};
  const TypedColumns typed = typedColumns(data.file, import, monitor);
  Examples examples = labelledRows(model.encoding, data, typed.labels(data.file, import));
  Rating rating{{"All rows"}, {}, {}};
  std::vector<int> groups(examples.labels.size(), 0);
  try {
    const GroupRule rule = GroupRule::parse(groupRule, data.file);
    std::vector<Column> columns;
    for (const GroupRule::Part& part : rule.parts) columns.push_back(typed.named(data.file, part.column));
    if (!columns.empty()) {
      const Grouping grouping(rule, columns, indices(data.file.rowCount()), data.file.path);
      rating.groupNames = grouping.names();
      groups = grouping.apply(columns);
    }
  } catch (const InputError& error) {
    rating.notices.push_back(std::string("The rows are not grouped. ") + error.what());
  }
  examples.groups.resize(rating.groupNames.size());
  for (Index row = 0; row < std::ssize(groups); ++row) {
    if (examples.labels[row] != 0 && groups[row] >= 0) examples.groups[groups[row]].push_back(row);
  }
  if (const Index others = std::ssize(groups) - examples.count(); others > 0)
    rating.notices.push_back("The figures leave out " + countText(others, "row") +
                             " without a known label or a group.");
  if (examples.count() == 0) return {{}, {}, rating.notices};
  const Index features = model.encoding.featureCount;
  rating.outcome =
      measureOutcomes(examples, {Vector::Ones(features), Vector::Zero(features)}, model.coefficients, monitor.execution)
          .front();
  return rating;
}

}  // namespace smop
