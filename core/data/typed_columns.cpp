#include "core/data/typed_columns.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/data/cell_reader.h"
#include "core/data/column_evidence.h"
#include "core/data/column_lookup.h"
#include "core/data/group_rule.h"
#include "core/data/label_rule.h"
#include "core/table/cell_values.h"

namespace smop {
namespace {

enum class Wanted : std::uint8_t { Anything, Classes, Quantity, Numbers, Categories };

std::string someOf(const Strings& texts) {
  constexpr std::size_t kMostNamed = 3;
  Strings quoted;
  for (std::size_t k = 0; k < std::min(texts.size(), kMostNamed); ++k) quoted.push_back(inQuotes(texts[k]));
  return join(quoted, ", ") + (texts.size() > kMostNamed ? " and others" : "");
}

/// Reads one column, and says what it is.
class ColumnJudge {
 public:
  ColumnJudge(const Table& table, Index position, const CellReader& cells)
      : table_(table), position_(position), cells_(cells), role_{table.names[position]} {
    role_.missingCodes = cells.namedCodes();
  }

  std::pair<Column, ColumnRole> judge(Wanted wanted) {
    const Declaration declared = table_.declaration(position_);
    if (wanted == Wanted::Categories || (wanted == Wanted::Anything && declared.isCategory)) {
      take(cells_.text(true), ColumnKind::Category,
           wanted == Wanted::Categories ? "--categorical names it" : "the file declares its categories");
    } else if (wanted == Wanted::Numbers) {
      takeNumbers(cells_.numbers(), "--numeric names it");
    } else {
      detect(wanted);
    }
    if (wanted != Wanted::Categories && !declared.fault.empty()) role_.fault = declared.fault;
    if (wanted == Wanted::Anything && declared.isDate) find(Finding{ColumnKind::Date, "the file declares it so"});
    if (counts_.empty()) find(Finding{ColumnKind::Empty, "it has no values"});
    if (role_.kind == ColumnKind::Category && std::ssize(counts_) >= limits::kCategories) {
      find(Finding{ColumnKind::Identifier, "it has " + countText(std::ssize(counts_)) + " values, and the limit is " +
                                               countText(limits::kCategories - 1)});
    }
    role_.distinct = std::ssize(counts_);
    role_.missing = column_.size() - totalOf(counts_);
    return {std::move(column_), std::move(role_)};
  }

 private:
  void detect(Wanted wanted) {
    CellReader::Numbers numbers = cells_.numbers();
    counts_ = tally(numbers.column);
    const bool isText = !numbers.words.empty() && !areNumbersWithGaps(numbers, wanted);
    if (isText && wanted == Wanted::Quantity)
      role_.fault = cells_.placeOf(numbers.firstRowWithWord) + " is not a number, so the label is no quantity.";
    if (isText) {
      const bool isMostlyNumbers = totalOf(counts_) > numbers.rowsWithWords;
      take(tidied(cells_.text(false)), ColumnKind::Category, "it holds text");
      if (isMostlyNumbers) role_.remarks.emplace_back("it mixes numbers and words, and was read as categories");
    } else {
      takeNumbers(withBoundsRead(std::move(numbers)), "it holds numbers");
      if (wanted != Wanted::Anything) noteDoubt(doubtAboutCodes(column_, counts_, 2));
    }
    if (wanted != Wanted::Anything || counts_.empty()) return;
    find(isText ? textThatIsNoCategory(column_, counts_) : numbersThatAreNoQuantity(column_, counts_, position_ == 0));
    if (isUnnamedIndex())
      find(Finding{ColumnKind::Identifier, "its numbers come first and have no name, as row names do"});
    if (role_.kind == ColumnKind::Number)
      std::ranges::move(doubtsAboutNumbers(column_, counts_, cells_.paddedCell()), std::back_inserter(role_.remarks));
    constexpr Index kManyCategories = 50;
    if (role_.kind == ColumnKind::Category && std::ssize(counts_) > kManyCategories)
      role_.remarks.push_back("it has " + countText(std::ssize(counts_)) + " values, and each becomes a feature");
    if (role_.kind > ColumnKind::Category && std::ssize(counts_) < limits::kCategories)
      role_.reason += isText ? "; --categorical keeps it" : "; --numeric keeps it";
  }

  /// A scale such as 1, 2, 3, 4+ is not that, nor are codes of which some have letters.
  bool areNumbersWithGaps(const CellReader::Numbers& numbers, Wanted wanted) const {
    constexpr std::size_t kLongestScale = 12;
    constexpr std::size_t kFewWords = 5;
    const Index withNumbers = totalOf(counts_);
    const bool areSlips = 20 * numbers.rowsWithWords <= withNumbers ||
                          (numbers.rowsWithWords <= 2 && withNumbers > numbers.rowsWithWords);
    // An odd label is a class of its own, so that it is asked about and not dropped.
    if (wanted == Wanted::Classes && counts_.size() <= kLongestScale) return false;
    if (areSlips) return true;
    const bool areWhole =
        std::ranges::all_of(counts_, [](const ValueCount& count) { return count.value == std::floor(count.value); });
    const bool isScale =
        areWhole && counts_.size() + numbers.words.size() <= kLongestScale && wanted != Wanted::Quantity;
    return !isScale && numbers.words.size() <= kFewWords &&
           counts_.size() > std::max<std::size_t>(numbers.words.size(), 3);
  }

  /// Such cells are the extreme ones, so that filling them with the median would be biased.
  CellReader::Numbers withBoundsRead(CellReader::Numbers numbers) {
    if (numbers.words.empty()) return numbers;
    CellReader::Numbers bounded = cells_.numbers({}, true);
    std::erase_if(numbers.words, [&](const std::string& word) { return std::ranges::count(bounded.words, word) > 0; });
    if (!numbers.words.empty())
      role_.remarks.push_back("it has bounds such as " + someOf(numbers.words) + ", which were read as their numbers");
    counts_ = tally(bounded.column);
    return bounded;
  }

  void noteDoubt(const std::optional<std::string>& doubt) {
    if (doubt) role_.remarks.push_back(*doubt);
  }

  /// As pandas and R write their row names, which repeat after resampling.
  bool isUnnamedIndex() const {
    constexpr Index kMany = 20;
    return position_ == 0 && table_.hasHeader && role_.name == "column 1" && role_.kind == ColumnKind::Number &&
           (std::ssize(counts_) == column_.size() || std::ssize(counts_) > kMany);
  }

  void find(const std::optional<Finding>& finding) {
    if (!finding) return;
    role_.kind = finding->kind;
    role_.reason = finding->reason;
  }

  void take(Column column, ColumnKind kind, const char* reason) {
    column_ = std::move(column);
    counts_ = tally(column_);
    find(Finding{kind, reason});
  }

  void takeNumbers(CellReader::Numbers numbers, const char* reason) {
    column_ = std::move(numbers.column);
    if (counts_.empty()) counts_ = tally(column_);
    find(Finding{ColumnKind::Number, reason});
    role_.fault = numbers.ambiguity;
    if (numbers.words.empty()) return;
    role_.remarks.push_back("it was read as numbers, with " + someOf(numbers.words) + " as missing (" +
                            countText(numbers.rowsWithWords, "row") + ", from line " +
                            std::to_string(table_.line(numbers.firstRowWithWord)) + ")");
    std::ranges::move(numbers.words, std::back_inserter(role_.missingCodes));
  }

  Column tidied(Column text) { return withSpellingsMerged(withoutPlaceholders(std::move(text))); }

  /// Dots and dashes, as SAS, Stata and many reports write for no value. Beside + a dash is a value.
  Column withoutPlaceholders(Column text) {
    const auto isPlaceholder = [](const std::string& level) {
      return replaceAll(replaceAll(level, "–", ""), "—", "").find_first_not_of(".-") == std::string::npos;
    };
    Strings found;
    std::ranges::copy_if(text.levels, std::back_inserter(found), isPlaceholder);
    if (found.empty() || text.levels.size() < found.size() + 2 || std::ranges::count(text.levels, "+") > 0) return text;
    role_.remarks.push_back("it has " + someOf(found) +
                            ", which was read as missing; --categorical keeps it as a value");
    std::ranges::move(found, std::back_inserter(role_.missingCodes));
    return renamed(std::move(text), [&](const std::string& level) { return isPlaceholder(level) ? "" : level; });
  }

  /// Each value takes its most frequent spelling.
  Column withSpellingsMerged(Column text) {
    if (std::ssize(text.levels) > 2 * limits::kCategories) return text;
    std::map<std::string, std::string> spellings;
    std::string example;
    for (const auto& [value, rows] : mostFrequentFirst(tally(text))) {
      const std::string level = text.textOf(value);
      const auto [known, isNew] = spellings.try_emplace(spellingKey(level), level);
      if (!isNew && example.empty()) example = inQuotes(known->second) + " and " + inQuotes(level);
    }
    if (example.empty()) return text;
    role_.remarks.push_back("it has values that differ only in case, width or a final full stop, such as " + example +
                            ", which count as one; --categorical keeps them apart");
    return renamed(std::move(text), [&](const std::string& level) { return spellings.at(spellingKey(level)); });
  }

  const Table& table_;
  Index position_;
  const CellReader& cells_;
  ColumnRole role_;
  Column column_;
  Tally counts_;
};

Index defaultLabel(const Table& table, Index weights) {
  const auto target = std::ranges::find_if(table.declarations, &Declaration::isTarget);
  if (target != table.declarations.end()) return target - table.declarations.begin();
  const auto isEmpty = [&](Index column) {
    for (Index row = 0; row < table.rowCount(); ++row) {
      if (!isMissing(table.cell(row, column))) return false;
    }
    return true;
  };
  Index last = table.columnCount() - 1;
  while (last > 0 && (last == weights || table.declaration(last).isIgnored || isEmpty(last))) --last;
  return last;
}

void leaveOut(ColumnRole& role, const char* reason) {
  role.use = ColumnUse::LeftOut;
  role.isDroppedOnRequest = true;
  role.reason = reason;
}

/// Whatever it was taken for, unless it cannot be encoded.
void keepAsFeature(ColumnRole& role, const Column& column) {
  if (role.use == ColumnUse::Feature || role.kind == ColumnKind::Empty ||
      (column.isText() && role.distinct >= limits::kCategories))
    return;
  role.use = ColumnUse::Feature;
  role.kind = column.isText() ? ColumnKind::Category : ColumnKind::Number;
  role.reason = "--keep names it";
}

void assignUses(TypedColumns& typed, const DataFile& file, const ImportOptions& options,
                const std::vector<Wanted>& wanted) {
  for (Index position = 0; position < std::ssize(typed.roles); ++position) {
    ColumnRole& role = typed.roles[position];
    const bool isIgnored = file.table.declaration(position).isIgnored && wanted[position] == Wanted::Anything;
    if (isIgnored) {
      role.reason = file.table.declaration(position).isWeight ? "it holds the rows' weights; --weights uses them"
                                                              : "the file marks it as no feature";
    }
    if (isIgnored || role.kind > ColumnKind::Category) role.use = ColumnUse::LeftOut;
  }
  const std::vector<Index> kept = columnPositions(file, options.keep);
  for (Index position = 0; position < std::ssize(typed.roles) && !kept.empty(); ++position) {
    std::ranges::count(kept, position) > 0 ? keepAsFeature(typed.roles[position], typed.columns[position])
                                           : leaveOut(typed.roles[position], "--keep does not name it");
  }
  for (const Index position : columnPositions(file, options.drop)) leaveOut(typed.roles[position], "--drop names it");
  if (!options.weights.empty()) {
    ColumnRole& weights = typed.roles[file.table.findColumn(options.weights)];
    if (&weights == &typed.roles[typed.labelPosition])
      refuse(file.path, "the column " + inQuotes(weights.name) + " cannot be both the label and the weights.");
    weights.use = ColumnUse::Weight;
    weights.reason = "--weights names it";
  }
  ColumnRole& label = typed.roles[typed.labelPosition];
  label.use = ColumnUse::Label;
  label.reason =
      file.table.declaration(typed.labelPosition).isTarget ? "the file marks it as the class" : "it is the last column";
  if (!options.label.empty()) label.reason = "--label names it";
  for (const GroupRule::Part& part : GroupRule::parse(options.group, file).parts) {
    if (hasColumn(file, part.column)) typed.roles[columnPosition(file, part.column)].formsGroups = true;
  }
}

void noteLeaks(TypedColumns& typed, const DataFile& file, const ImportOptions& options, const Execution& execution) {
  const bool isQuantity = options.loss == Loss::Squared;
  Column labels = typed.columns[typed.labelPosition];
  try {
    if (!isQuantity)
      labels = LabelRule::learn(labels, options.positive, options.negative, file.path).signsOf(labels, file);
  } catch (const InputError&) {
    return;  // Building the data set reports it.
  }
  execution.forEach(std::ssize(typed.roles), [&](Index position) {
    ColumnRole& role = typed.roles[position];
    if (role.use == ColumnUse::Feature) role.leak = leakOf(typed.columns[position], labels, isQuantity).value_or("");
  });
}

}  // namespace

Column TypedColumns::named(const DataFile& file, const std::string& name) const {
  if (file.libsvm) return libsvmColumn(*file.libsvm->features, file.libsvm->firstIndex, name, file.path);
  const Index position = file.table.findColumn(name);
  if (!roles[position].fault.empty()) throw InputError(roles[position].fault);
  return columns[position];
}

Column TypedColumns::labels(const DataFile& file, const ImportOptions& options) const {
  if (!file.libsvm) return named(file, columns[labelPosition].name);
  Column found = options.label.empty() ? file.libsvm->labels : named(file, options.label);
  if (options.loss == Loss::Squared && found.isText())
    refuse(file.path, "the labels are not numbers, so they are no quantity.");
  return found;
}

TypedColumns typedColumns(const DataFile& file, const ImportOptions& options, const Monitor& monitor) {
  if (file.libsvm) {
    if (!options.categorical.empty() || !options.read.missingCodes.empty())
      refuse(file.path, "a LIBSVM file's features are numbers; --categorical and --missing-code are for tables.");
    return {};
  }
  const Table& table = file.table;
  const Index weights = options.weights.empty() ? -1 : table.findColumn(options.weights);
  TypedColumns typed{std::vector<Column>(table.columnCount()), std::vector<ColumnRole>(table.columnCount()),
                     options.label.empty() ? defaultLabel(table, weights) : table.findColumn(options.label)};
  std::vector wanted(table.columnCount(), Wanted::Anything);
  wanted[typed.labelPosition] = Wanted::Classes;
  for (const Index position : columnPositions(file, options.numeric)) wanted[position] = Wanted::Numbers;
  for (const Index position : columnPositions(file, options.categorical)) wanted[position] = Wanted::Categories;
  if (weights >= 0) wanted[weights] = Wanted::Numbers;
  if (Wanted& label = wanted[typed.labelPosition]; options.loss == Loss::Squared && label != Wanted::Numbers)
    label = Wanted::Quantity;

  const std::vector<CellReader> cells = CellReader::of(table, options.read, monitor);
  monitor.execution.forEach(table.columnCount(), [&](Index position) {
    std::tie(typed.columns[position], typed.roles[position]) =
        ColumnJudge(table, position, cells[position]).judge(wanted[position]);
  });
  assignUses(typed, file, options, wanted);
  noteLeaks(typed, file, options, monitor.execution);
  return typed;
}

}  // namespace smop
