#include "core/data/dataset_builder.h"

#include <algorithm>
#include <cmath>

#include <set>

#include "core/base/random.h"
#include "core/data/column_typing.h"
#include "core/data/data_checks.h"
#include "core/data/encoder.h"
#include "core/data/group_rule.h"
#include "core/data/label_rule.h"
#include "core/data/scaling.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

Index featurePosition(const SparseRows& features, Index firstIndex, const std::string& index, const std::string& file) {
  const std::string_view name = trimmed(index);
  const double position =
      parseNumber(name.substr(name.starts_with("feature ") ? 8 : 0)).value_or(-1) - static_cast<double>(firstIndex);
  if (position < 0 || position >= static_cast<double>(features.columnCount) || position != std::floor(position)) {
    refuse(file, "there is no column " + inQuotes(index) +
                     ". In a LIBSVM file a column is a feature's index, here from " + countText(firstIndex) + " to " +
                     countText(features.columnCount + firstIndex - 1) + ".");
  }
  return static_cast<Index>(position);
}

Index lastFilledColumn(const Table& table) {
  const auto isEmpty = [&](Index column) {
    for (Index row = 0; row < table.rowCount(); ++row) {
      if (!isMissing(table.cell(row, column))) return false;
    }
    return true;
  };
  Index last = table.columnCount() - 1;
  while (last > 0 && isEmpty(last)) --last;
  return last;
}

/// One flag may list several columns with commas, unless a column has that very name.
Strings separateNames(const Strings& lists, const DataFile& file) {
  Strings names;
  for (const std::string& list : lists) {
    std::ranges::move(hasColumn(file, list) ? Strings{list} : split(list, ','), std::back_inserter(names));
  }
  return names;
}

void append(Strings& notices, const Strings& more) { notices.insert(notices.end(), more.begin(), more.end()); }

/// Dropped rows are marked by a label of 0.
template <typename Test>
void dropRows(std::vector<std::int8_t>& labels, const std::string& why, Strings& notices, Test test) {
  Index dropped = 0;
  for (Index row = 0; row < std::ssize(labels); ++row) {
    if (labels[row] == 0 || !test(row)) continue;
    labels[row] = 0;
    ++dropped;
  }
  if (dropped > 0) notices.push_back("Dropped " + countText(dropped, "row") + " " + why + ".");
}

std::vector<Index> rowsOf(const Examples& examples) {
  std::vector<Index> rows;
  for (const auto& group : examples.groups) rows.insert(rows.end(), group.begin(), group.end());
  return rows;
}

class DatasetBuilder {
 public:
  DatasetBuilder(const DataFile& file, const std::vector<Column>& columns, const ImportOptions& options,
                 const Monitor& monitor)
      : file_(file), columns_(columns), options_(options), monitor_(monitor) {}

  Dataset build(std::uint64_t seed) {
    monitor_.report("Grouping", -1);
    data_.notices = file_.notices;
    const Column labels = chooseLabel();
    chooseFeatures();
    data_.training = labelRows(labels, features_, file_, data_.notices);

    if (options_.group.empty()) refuse(file_.path, "choose the column that forms the groups (--group).");
    const GroupRule rule =
        GroupRule::parse(options_.group, [this](const std::string& name) { return hasColumn(file_, name); });
    if (!hasColumn(file_, rule.column) && rule.column.find_first_of("<>!") != std::string::npos) {
      refuse(file_.path, "the group rule " + inQuotes(options_.group) +
                             " must be COLUMN, COLUMN=VALUE, COLUMN<=NUMBER or COLUMN:each.");
    }
    Column groupColumn = findColumn(rule.column);
    for (Index row = 0; row < file_.rowCount(); ++row) {
      if (data_.training.labels[row] == 0) groupColumn.values[row] = kUndefined;
    }
    const Grouping grouping(rule, groupColumn, file_.path);
    data_.groupNames = grouping.names();
    assignGroups(data_.training, grouping, groupColumn, data_.notices);
    checkTrainingRows();
    append(data_.notices, describeFilling(features_, rowsOf(data_.training)));
    if (options_.holdOut > 0) split(seed);

    encode();
    if (options_.holdOut > 0) data_.heldOut.features = data_.training.features;
    if (!options_.testPath.empty()) addTestFile(grouping, rule, groupColumn);
    append(data_.notices, describeOneSidedGroups(data_));
    return std::move(data_);
  }

 private:
  Column findColumn(const std::string& name) const {
    if (file_.libsvm) return libsvmColumn(*file_.libsvm->features, file_.libsvm->firstIndex, name, file_.path);
    const Column& column = columns_[file_.table.findColumn(name)];
    if (!column.fault.empty()) throw InputError(column.fault);
    return column;
  }

  Column chooseLabel() {
    Encoding& encoding = data_.encoding;
    std::string name = options_.label;
    if (!file_.libsvm) {
      if (columns_.size() < 2)
        refuse(file_.path,
               "only one column was found. It is neither LIBSVM nor a table with a known separator (--separator).");
      if (name.empty()) name = columns_[lastFilledColumn(file_.table)].name;
      encoding.labelPosition = file_.table.findColumn(name);
    } else if (!name.empty()) {
      unusedFeatures_.insert(featurePosition(*file_.libsvm->features, file_.libsvm->firstIndex, name, file_.path));
    }
    Column labels = file_.libsvm && name.empty() ? file_.libsvm->labels : findColumn(name);
    encoding.labelName = labels.name;
    encoding.isRegression = options_.loss == Loss::Squared;
    if (encoding.isRegression) return labels;
    labelRule_ = LabelRule::learn(labels, options_.positive, options_.negative, file_.path);
    encoding.positive = labelRule_.positive;
    encoding.negative = labelRule_.negative;
    if (labelRule_.others == LabelRule::Others::Negative) {
      data_.notices.push_back("Every label other than " + inQuotes(labelRule_.positive) + " counts as negative.");
    }
    return labels;
  }

  void chooseFeatures() {
    for (const std::string& name : separateNames(options_.drop, file_)) {
      unusedFeatures_.insert(file_.libsvm
                                 ? featurePosition(*file_.libsvm->features, file_.libsvm->firstIndex, name, file_.path)
                                 : file_.table.findColumn(name));
    }
    for (Index position = 0; position < std::ssize(columns_); ++position) {
      const Column& column = columns_[position];
      if (position == data_.encoding.labelPosition || unusedFeatures_.contains(position)) continue;
      if (!column.isFeature()) {
        data_.notices.push_back("Left out column " + inQuotes(column.name) + " (" + nameOf(column.kind) + ")" +
                                (column.kind == ColumnKind::Empty ? "." : "; --numeric or --categorical keeps it."));
        continue;
      }
      if (!column.fault.empty()) throw InputError(column.fault);
      if (!column.notice.empty()) data_.notices.push_back(column.notice);
      features_.push_back(&column);
    }
    if (file_.libsvm ? file_.libsvm->features->columnCount == 0 : features_.empty())
      refuse(file_.path, "no column is left to use as a feature.");
  }

  /// Without features or groups yet.
  Examples labelRows(const Column& labels, const std::vector<const Column*>& features, const DataFile& file,
                     Strings& notices) const {
    const bool isRegression = data_.encoding.isRegression;
    const std::vector<std::int8_t> signs =
        isRegression ? std::vector<std::int8_t>(labels.values.size(), 1) : labelRule_.apply(labels, file);
    std::vector<std::int8_t> kept(signs.size(), 1);
    dropRows(kept, "without a label", notices, [&](Index row) { return std::isnan(labels.values[row]); });
    dropRows(kept, "of other classes", notices, [&](Index row) { return signs[row] == 0; });
    if (options_.missing != MissingValues::Fill) {
      dropRows(kept, "with a missing value", notices, [&](Index row) {
        const auto gap =
            std::ranges::find_if(features, [row](const Column* column) { return std::isnan(column->values[row]); });
        if (gap != features.end() && options_.missing == MissingValues::Refuse) {
          refuse(file.path, file.line(row),
                 "column " + inQuotes((*gap)->name) + " has no value (--missing fill or drop accepts that).");
        }
        return gap != features.end();
      });
    }
    for (std::size_t row = 0; row < kept.size(); ++row) kept[row] = static_cast<std::int8_t>(kept[row] * signs[row]);
    return {nullptr, std::move(kept), {}, isRegression ? labels.values : std::vector<double>()};
  }

  static void assignGroups(Examples& examples, const Grouping& grouping, const Column& column, Strings& notices) {
    const std::vector<Index> groups = grouping.apply(column);
    dropRows(examples.labels, "whose " + inQuotes(column.name) + " is missing or names no group", notices,
             [&](Index row) { return groups[row] < 0; });
    examples.groups.resize(grouping.names().size());
    for (Index row = 0; row < std::ssize(groups); ++row) {
      if (examples.labels[row] != 0) examples.groups[groups[row]].push_back(row);
    }
  }

  void checkTrainingRows() const {
    for (std::size_t g = 0; g < data_.groupNames.size(); ++g) {
      if (data_.training.groups[g].empty()) {
        refuse(file_.path, "the group rule " + inQuotes(options_.group) + " leaves a group empty: no row has " +
                               data_.groupNames[g] + ".");
      }
    }
    if (data_.encoding.isRegression) {
      checkTargets(data_, file_.path);
    } else if (std::ranges::count(data_.training.labels, 1) == 0 ||
               std::ranges::count(data_.training.labels, -1) == 0) {
      refuse(file_.path, "one class only is left after dropping rows with missing values.");
    }
  }

  /// Stratified by group and class. Each stratum keeps a training row.
  void split(std::uint64_t seed) {
    Random random(seed, Stream::Split);
    data_.heldOut.labels = data_.training.labels;
    data_.heldOut.targets = data_.training.targets;
    for (std::vector<Index>& training : data_.training.groups) {
      std::vector<Index>& heldOut = data_.heldOut.groups.emplace_back();
      const std::vector<Index> all = std::exchange(training, {});
      for (const int label : {-1, 1}) {
        std::vector<Index> stratum;
        std::ranges::copy_if(all, std::back_inserter(stratum),
                             [&](Index row) { return data_.training.labels[row] == label; });
        random.shuffle(stratum);
        const Index count = std::min<Index>(std::lround(options_.holdOut * static_cast<double>(stratum.size())),
                                            std::ssize(stratum) - 1);
        for (Index k = 0; k < std::ssize(stratum); ++k) (k < count ? heldOut : training).push_back(stratum[k]);
      }
      std::ranges::sort(training);
      std::ranges::sort(heldOut);
    }
  }

  void encode() {
    Encoding& encoding = data_.encoding;
    if (file_.libsvm) {
      encoding.libsvm = true;
      encoding.firstIndex = file_.libsvm->firstIndex;
      encoding.featureCount = file_.libsvm->features->columnCount;
      data_.training.features = file_.libsvm->features;
    } else {
      encoding.fileColumns = file_.table.columnCount();
      encoding.hasHeader = file_.table.hasHeader;
      const std::vector<Index> rows = rowsOf(data_.training);
      for (const Column* column : features_) {
        monitor_.execution.throwIfStopped();
        encoding.featureCount +=
            encoding.columns.emplace_back(learnColumn(*column, column - columns_.data(), rows, file_.path)).width();
        if (givesLabelAway(*column, data_.training)) {
          data_.notices.push_back(
              "Warning: column " + inQuotes(column->name) +
              " gives the label away. Leave it out (--drop) unless it is known before the label is.");
        }
      }
      Strings unseen;
      data_.training.features = encodeColumns(encoding, features_, file_.rowCount(), monitor_, unseen);
      if (options_.holdOut > 0) append(data_.notices, unseen);
    }
    data_.scaling = learnScaling(data_.training, options_.scale, monitor_.execution);
    if (!data_.scaling.factor.allFinite() || !data_.scaling.offset.allFinite())
      refuse(file_.path, "a feature's values are too extreme to scale.");
    // A LIBSVM feature that is left out keeps its place, so that indices still match; it is scaled to 0.
    for (const Index j : file_.libsvm ? unusedFeatures_ : std::set<Index>())
      data_.scaling.factor[j] = data_.scaling.offset[j] = 0;
  }

  void addTestFile(const Grouping& grouping, const GroupRule& rule, const Column& groupColumn) {
    const Encoding& encoding = data_.encoding;
    std::vector<EncodedColumn> alsoNeeded;
    if (!file_.libsvm) {
      alsoNeeded = {{encoding.labelName, encoding.labelPosition, columns_[encoding.labelPosition].levels},
                    {groupColumn.name, file_.table.findColumn(rule.column), groupColumn.levels}};
    }
    MatchedFile test(options_.testPath, options_.read, encoding, alsoNeeded, monitor_);
    const auto feature = [&](const std::string& index) {
      return libsvmColumn(*test.features, encoding.firstIndex, index, test.file.path);
    };
    if (test.file.libsvm)
      test.columns = {options_.label.empty() ? test.file.libsvm->labels : feature(options_.label),
                      feature(rule.column)};
    std::vector<const Column*> features;
    for (std::size_t c = 0; c < encoding.columns.size(); ++c) features.push_back(&test.columns[c]);
    data_.heldOut = labelRows(test.columns[features.size()], features, test.file, test.notices);
    data_.heldOut.features = test.features;
    assignGroups(data_.heldOut, grouping, test.columns.back(), test.notices);
    if (data_.heldOut.count() == 0) refuse(test.file.path, "no row has both a label and a group.");
    append(test.notices, describeFilling(features, rowsOf(data_.heldOut)));
    for (const std::string& notice : test.notices) data_.notices.push_back("Test file: " + notice);
    data_.files.push_back({test.file.path, test.file.checksum});
  }

  const DataFile& file_;
  const std::vector<Column>& columns_;
  const ImportOptions& options_;
  const Monitor& monitor_;
  Dataset data_;
  LabelRule labelRule_;
  std::set<Index> unusedFeatures_;
  std::vector<const Column*> features_;
};

}  // namespace

bool hasColumn(const DataFile& file, const std::string& name) {
  return std::ranges::count(file.table.names, lowerCase(trimmed(name)), lowerCase) > 0;
}

Column libsvmColumn(const SparseRows& features, Index firstIndex, const std::string& index, const std::string& file) {
  const Index position = featurePosition(features, firstIndex, index, file);
  Column column{"feature " + std::to_string(position + firstIndex), ColumnKind::Number,
                std::vector(features.rowCount(), 0.0)};
  for (Index row = 0; row < features.rowCount(); ++row) {
    features.forEachInRow(row, [&](Index j, double value) {
      if (j == position) column.values[row] = value;
    });
  }
  return column;
}

std::vector<Column> typedColumns(const DataFile& file, const ImportOptions& options, const Monitor& monitor) {
  if (file.libsvm) {
    if (!options.categorical.empty())
      refuse(file.path, "a LIBSVM file's features are numbers; --categorical is for tables.");
    return {};
  }
  std::vector<Wanted> wanted(file.table.columnCount(), Wanted::Detect);
  for (const std::string& name : separateNames(options.numeric, file))
    wanted[file.table.findColumn(name)] = Wanted::NumbersOrMissing;
  for (const std::string& name : separateNames(options.categorical, file))
    wanted[file.table.findColumn(name)] = Wanted::LiteralCategories;
  // Prices are often all distinct and whole, and would pass for identifiers.
  if (options.loss == Loss::Squared && !wanted.empty()) {
    Wanted& label = wanted[options.label.empty() ? lastFilledColumn(file.table) : file.table.findColumn(options.label)];
    if (label != Wanted::NumbersOrMissing) label = Wanted::Numbers;
  }
  return typeColumns(file.table, wanted, options.read.decimal, monitor);
}

Dataset buildDataset(const DataFile& file, const std::vector<Column>& columns, const ImportOptions& options,
                     std::uint64_t seed, const Monitor& monitor) {
  if (options.holdOut > 0 && !options.testPath.empty())
    throw InputError("Hold rows out (--hold-out) or give a test file (--test), not both.");
  Dataset data = DatasetBuilder(file, columns, options, monitor).build(seed);
  data.files.insert(data.files.begin(), {file.path, file.checksum});
  return data;
}

}  // namespace smop
