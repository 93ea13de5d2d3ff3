#include "core/data/dataset_builder.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/data/column_lookup.h"
#include "core/data/data_checks.h"
#include "core/data/encoder.h"
#include "core/data/grouping.h"
#include "core/data/label_rule.h"
#include "core/data/matched_file.h"
#include "core/data/row_weights.h"
#include "core/data/scaling.h"

namespace smop {
namespace {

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

/// Dropped rows have been left out.
std::vector<Index> rowsInUse(const Examples& examples) {
  std::vector<Index> rows;
  reserveLarge(rows, examples.labels.size());
  for (Index row = 0; row < std::ssize(examples.labels); ++row) {
    if (examples.labels[row] != 0) rows.push_back(row);
  }
  return rows;
}

class DatasetBuilder {
 public:
  DatasetBuilder(const DataFile& file, const TypedColumns& typed, const ImportOptions& options, const Monitor& monitor)
      : file_(file),
        typed_(typed),
        options_(options),
        monitor_(monitor),
        rule_(GroupRule::parse(options.group, file)) {}

  Dataset build(std::uint64_t seed) {
    monitor_.report("Grouping", -1);
    data_.notices = file_.notices;
    if (!options_.weights.empty()) weights_ = typed_.named(file_, options_.weights);
    const Column labels = chooseLabel();
    chooseFeatures();
    data_.training = labelRows(labels, features_, file_, data_.notices);
    weighRows(data_.training, weights_, file_, data_.notices);

    if (rule_.parts.empty()) refuse(file_.path, "choose the column that forms the groups (--group).");
    std::vector<Column> groupColumns;
    for (const GroupRule::Part& part : rule_.parts) groupColumns.push_back(typed_.named(file_, part.column));
    const Grouping grouping(rule_, groupColumns, rowsInUse(data_.training), file_.path, data_.training.weights);
    data_.groupNames = grouping.names();
    append(data_.notices, grouping.notices());
    assignGroups(data_.training, grouping, groupColumns, data_.notices);
    for (const GroupRule::Part& part : file_.libsvm ? std::vector<GroupRule::Part>() : rule_.parts) {
      const Index position = file_.table.findColumn(part.column);
      append(data_.notices, describeWordsReadAsMissing(file_.table, position, typed_.columns[position]));
    }
    checkTrainingRows();
    std::vector<Index> rows = rowsInUse(data_.training);
    append(data_.notices, describeFilling(features_, rows));
    if (options_.holdOut > 0) {
      split(seed);
      rows = data_.training.allRows();
    }

    encode(rows);
    if (options_.holdOut > 0) data_.heldOut.features = data_.training.features;
    if (!options_.testPath.empty()) addTestFile(grouping);
    if (weights_) data_.notices.push_back(settleWeights(data_.training));
    if (weights_ && data_.heldOut.count() > 0) settleWeights(data_.heldOut);
    if (options_.balancesClasses && !data_.encoding.isRegression) {
      data_.heldOut.classWeights = data_.training.classWeights = balancingWeights(data_.training);
      data_.heldOut.isBalanced = data_.training.isBalanced = true;
    }
    append(data_.notices, describeOneSidedGroups(data_));
    return std::move(data_);
  }

 private:
  Column chooseLabel() {
    Encoding& encoding = data_.encoding;
    if (!file_.libsvm && typed_.columns.size() < 2)
      refuse(file_.path,
             "only one column was found. It is neither LIBSVM nor a table with a known separator (--separator).");
    Column labels = typed_.labels(file_, options_);
    encoding.labelName = labels.name;
    encoding.labelPosition = typed_.labelPosition;
    encoding.isRegression = options_.loss == Loss::Squared;
    if (encoding.isRegression) return labels;
    labelRule_ = LabelRule::learn(labels, options_.positive, options_.negative, file_.path,
                                  weights_ ? weights_->values() : std::vector<double>());
    encoding.positive = labelRule_.positive;
    encoding.negative = labelRule_.negative;
    if (labelRule_.others == LabelRule::Others::Negative)
      data_.notices.push_back("Every label other than " + inQuotes(labelRule_.positive) + " counts as negative.");
    if (labelRule_.others == LabelRule::Others::Positive)
      data_.notices.push_back("Every label other than " + inQuotes(labelRule_.negative) + " counts as positive.");
    if (options_.positive.empty() && options_.negative.empty() && labelRule_.seemsReversed()) {
      data_.notices.push_back(
          "Warning: the positive class is " + inQuotes(labelRule_.positive) +
          ", as the rarer one, so probabilities, rates and gaps are those of that answer. You may want --positive " +
          inQuotes(labelRule_.negative) + ".");
    }
    return labels;
  }

  void chooseFeatures() {
    for (std::size_t position = 0; position < typed_.roles.size(); ++position) {
      const ColumnRole& role = typed_.roles[position];
      append(data_.notices, role.notices());
      if (role.use != ColumnUse::Feature) continue;
      if (!role.fault.empty()) throw InputError(role.fault);
      features_.emplace_back(typed_.columns[position]);
      featurePositions_.push_back(static_cast<Index>(position));
    }
    if (file_.libsvm ? file_.libsvm->features->columnCount == 0 : features_.empty())
      refuse(file_.path, "no column is left to use as a feature.");
  }

  /// Without features or groups yet.
  Examples labelRows(const Column& labels, const ColumnRefs& features, const DataFile& file, Strings& notices) const {
    const bool isRegression = data_.encoding.isRegression;
    const Column signs = isRegression ? labels : labelRule_.signsOf(labels, file);
    std::vector<std::int8_t> kept(signs.size());
    for (Index row = 0; row < signs.size(); ++row) kept[row] = isRegression || signs[row] > 0 ? 1 : -1;
    dropRows(kept, "without a label", notices, [&](Index row) { return std::isnan(labels[row]); });
    dropRows(kept, "of other classes", notices, [&](Index row) { return std::isnan(signs[row]); });
    if (options_.missing != MissingValues::Fill) {
      dropRows(kept, "with a missing value", notices, [&](Index row) {
        const auto gap =
            std::ranges::find_if(features, [row](const Column& column) { return std::isnan(column[row]); });
        if (gap != features.end() && options_.missing == MissingValues::Refuse)
          refuse(file.path, file.line(row),
                 "column " + inQuotes(gap->get().name) + " has no value (--missing fill or drop accepts that).");
        return gap != features.end();
      });
    }
    return {nullptr, std::move(kept), {}, isRegression ? labels.values() : std::vector<double>()};
  }

  static void weighRows(Examples& examples, const std::optional<Column>& weights, const DataFile& file,
                        Strings& notices) {
    if (!weights) return;
    examples.weights = checkedWeights(*weights, examples.labels, file);
    dropRows(examples.labels, "with a weight of 0", notices, [&](Index row) { return examples.weights[row] == 0; });
    if (rowsInUse(examples).empty())
      refuse(file.path, "no row has a weight above 0 in " + inQuotes(weights->name) + ".");
  }

  static void assignGroups(Examples& examples, const Grouping& grouping, const std::vector<Column>& columns,
                           Strings& notices) {
    const std::vector<int> groups = grouping.apply(columns);
    Strings names;
    for (const Column& column : columns) names.push_back(inQuotes(column.name));
    dropRows(examples.labels, "whose " + join(names, " or ") + " is missing or names no group", notices,
             [&](Index row) { return groups[row] < 0; });
    examples.groups.resize(grouping.names().size());
    for (Index row = 0; row < std::ssize(groups); ++row) {
      if (examples.labels[row] != 0) examples.groups[groups[row]].push_back(row);
    }
  }

  void checkTrainingRows() const {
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
    data_.heldOut.weights = data_.training.weights;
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

  void encode(const std::vector<Index>& trainingRows) {
    Encoding& encoding = data_.encoding;
    if (file_.libsvm) {
      encoding.libsvm = true;
      encoding.firstIndex = file_.libsvm->firstIndex;
      encoding.featureCount = file_.libsvm->features->columnCount;
      data_.training.features = file_.libsvm->features;
    } else {
      encoding.fileColumns = file_.table.columnCount();
      encoding.hasHeader = file_.table.hasHeader;
      encoding.columns.resize(features_.size());
      monitor_.execution.forEach(std::ssize(features_), [&](Index c) {
        encoding.columns[c] = learnColumn(features_[c], featurePositions_[c], trainingRows, data_.training.weights);
        encoding.columns[c].missingCodes = typed_.roles[featurePositions_[c]].missingCodes;
      });
      for (const EncodedColumn& column : encoding.columns) encoding.featureCount += column.width();
      Strings unseen;
      data_.training.features = encodeColumns(encoding, features_, monitor_, unseen);
      if (options_.holdOut > 0) append(data_.notices, unseen);
    }
    data_.scaling = learnScaling(data_.training, options_.scale, monitor_.execution);
    if (!data_.scaling.factor.allFinite() || !data_.scaling.offset.allFinite())
      refuse(file_.path, "a feature's values are too extreme to scale.");
    if (!file_.libsvm) return;
    // A LIBSVM feature that is left out keeps its place, so that indices still match; it is scaled to 0.
    Strings unused = options_.drop;
    if (!options_.label.empty()) unused.push_back(options_.label);
    if (weights_) unused.push_back(options_.weights);
    Vector isUsed = Vector::Constant(encoding.featureCount, options_.keep.empty() ? 1 : 0);
    isUsed(columnPositions(file_, options_.keep)).setOnes();
    isUsed(columnPositions(file_, unused)).setZero();
    for (Vector* part : {&data_.scaling.factor, &data_.scaling.offset}) *part = (isUsed.array() > 0).select(*part, 0);
  }

  void addTestFile(const Grouping& grouping) {
    const Encoding& encoding = data_.encoding;
    Strings names{file_.libsvm ? options_.label : encoding.labelName};
    for (const GroupRule::Part& part : rule_.parts) names.push_back(part.column);
    if (weights_) names.push_back(options_.weights);
    const std::vector<RowTest> tests = rowTestsOf(options_.where, file_);
    for (const RowTest& test : tests) names.push_back(test.column);
    std::vector<EncodedColumn> alsoNeeded;
    for (const std::string& name : file_.libsvm ? Strings() : names) {
      const Index position = file_.table.findColumn(name);
      const Column& column = typed_.columns[position];
      alsoNeeded.push_back({column.name, position, column.levels, 0, typed_.roles[position].missingCodes});
    }
    MatchedFile test(options_.testPath, options_.read, encoding, alsoNeeded, monitor_, tests);
    for (const std::string& name : names) {
      if (!test.file.libsvm) break;
      test.others.push_back(name.empty() ? test.file.libsvm->labels
                                         : libsvmColumn(*test.features, encoding.firstIndex, name, test.file.path));
    }
    data_.heldOut = labelRows(test.others.front(), test.featureColumns(), test.file, test.notices);
    data_.heldOut.features = test.features;
    if (weights_) weighRows(data_.heldOut, test.others[1 + rule_.parts.size()], test.file, test.notices);
    assignGroups(data_.heldOut, grouping, {test.others.begin() + 1, test.others.begin() + 1 + std::ssize(rule_.parts)},
                 test.notices);
    if (data_.heldOut.count() == 0) refuse(test.file.path, "no row has both a label and a group.");
    append(test.notices, describeFilling(test.featureColumns(), rowsInUse(data_.heldOut)));
    for (const std::string& notice : test.notices) data_.notices.push_back("Test file: " + notice);
    data_.files.push_back({test.file.path, test.file.checksum});
  }

  const DataFile& file_;
  const TypedColumns& typed_;
  const ImportOptions& options_;
  const Monitor& monitor_;
  GroupRule rule_;
  Dataset data_;
  LabelRule labelRule_;
  std::optional<Column> weights_;
  ColumnRefs features_;
  std::vector<Index> featurePositions_;
};

}  // namespace

Dataset buildDataset(const DataFile& file, const TypedColumns& typed, const ImportOptions& options, std::uint64_t seed,
                     const Monitor& monitor) {
  if (options.holdOut > 0 && !options.testPath.empty())
    throw InputError("Hold rows out (--hold-out) or give a test file (--test), not both.");
  Dataset data = DatasetBuilder(file, typed, options, monitor).build(seed);
  data.files.insert(data.files.begin(), {file.path, file.checksum});
  return data;
}

}  // namespace smop
