#include "core/io/predictions.h"

#include <cmath>

#include "core/base/random.h"
#include "core/data/column_typing.h"
#include "core/data/data_checks.h"
#include "core/data/dataset_builder.h"
#include "core/data/group_rule.h"
#include "core/data/label_rule.h"
#include "core/io/atomic_file.h"

namespace smop {
namespace {

/// The columns of a second file that are no features.
class SideColumns {
 public:
  SideColumns(const Encoding& encoding, const MatchedFile& data, const ReadOptions& options, const Monitor& monitor)
      : encoding_(encoding), data_(data) {
    if (data.file.libsvm) return;
    const Table& table = data.file.table;
    if (table.hasHeader && encoding.hasHeader) {
      if (hasColumn(data.file, encoding.labelName)) labelPosition_ = table.findColumn(encoding.labelName);
    } else if (table.columnCount() == encoding.fileColumns) {
      labelPosition_ = encoding.labelPosition;
    }
    if (!labelPosition_) return;
    std::vector wanted(table.columnCount(), Wanted::Detect);
    wanted[*labelPosition_] = encoding.isRegression ? Wanted::NumbersOrMissing : Wanted::Categories;
    columns_ = typeColumns(table, wanted, options.decimal, monitor);
  }

  std::optional<Column> labels() const {
    if (const auto& libsvm = data_.file.libsvm)
      return encoding_.labelName == libsvm->labels.name ? libsvm->labels : named(encoding_.labelName);
    return labelPosition_ ? std::optional(columns_[*labelPosition_]) : std::nullopt;
  }

  Column named(const std::string& name) const {
    if (data_.file.libsvm) return libsvmColumn(*data_.features, encoding_.firstIndex, name, data_.file.path);
    return columns_[data_.file.table.findColumn(name)];
  }

 private:
  const Encoding& encoding_;
  const MatchedFile& data_;
  std::optional<Index> labelPosition_;
  std::vector<Column> columns_;
};

Examples labelledRows(const Encoding& encoding, const MatchedFile& data, const Column& labels) {
  Examples examples{data.features, {}, {}};
  if (encoding.isRegression) {
    examples.targets = labels.values;
    for (const double target : labels.values) examples.labels.push_back(std::isnan(target) ? 0 : 1);
  } else {
    const bool othersAreNegative = encoding.negative == "not " + encoding.positive;
    examples.labels = LabelRule{encoding.positive, encoding.negative,
                                othersAreNegative ? LabelRule::Others::Negative : LabelRule::Others::Drop}
                          .apply(labels, data.file);
  }
  return examples;
}

}  // namespace

double Predictions::probability(Index row) const { return 1 / (1 + std::exp(-margins[row])); }

std::string Predictions::csv(const Execution& execution) const {
  std::string text = csvLine(header);
  for (Index row = 0; row < std::ssize(lines); ++row) {
    execution.throwIfStopped();
    const std::string line = std::to_string(lines[row]);
    text += classes.empty() ? csvLine({line, exactText(margins[row])})
                            : csvLine({line, exactText(probability(row)), classOf(row)});
  }
  return text;
}

void Predictions::save(const std::string& path, const Execution& execution) const { writeFile(path, csv(execution)); }

Predictions predict(const Model& model, const MatchedFile& data, const Execution& execution) {
  const Encoding& encoding = model.encoding;
  Predictions predictions{{"line", "prediction"}, {}, {}, {}, data.notices};
  if (!encoding.isRegression) {
    predictions.header = {"line", "probability", "prediction"};
    predictions.classes = {encoding.negative, encoding.positive};
  }
  std::vector<const Column*> columns;
  for (const Column& column : data.columns) columns.push_back(&column);
  std::ranges::move(describeFilling(columns, indices(data.file.rowCount())), std::back_inserter(predictions.notices));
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
  const SideColumns side(model.encoding, data, options, monitor);
  const std::optional<Column> labels = side.labels();
  if (!labels) return {};
  Examples examples = labelledRows(model.encoding, data, *labels);
  Rating rating{{"All rows"}, {}, {}};
  std::vector<Index> groups(examples.labels.size(), 0);
  try {
    if (!groupRule.empty()) {
      const GroupRule rule =
          GroupRule::parse(groupRule, [&](const std::string& name) { return hasColumn(data.file, name); });
      const Column column = side.named(rule.column);
      const Grouping grouping(rule, column, data.file.path);
      rating.groupNames = grouping.names();
      groups = grouping.apply(column);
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
