#include "core/formula/number_table.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <list>
#include <mutex>
#include <thread>

#include "core/base/random.h"
#include "core/base/system.h"
#include "core/data/cell_reader.h"
#include "core/formula/example_tables.h"
#include "core/formula/source.h"
#include "core/table/data_file.h"

namespace smop::formula {
namespace {

/// Its features come first, so that the j-th column is the j-th feature.
void takeLibsvmRows(const DataFile& file, const LibsvmData& data, NumberTable& table) {
  const SparseRows& rows = *data.features;
  if (rows.rowCount() * rows.columnCount > limits::kDrawnNumbers)
    refuse(file.path,
           "with its zeros the table has more than the limit of " + countText(limits::kDrawnNumbers, "number") + ".");
  table.numbers.setZero(rows.rowCount(), rows.columnCount + 1);
  for (Index row = 0; row < rows.rowCount(); ++row) {
    rows.forEachInRow(row, [&](Index column, double value) { table.numbers(row, column) = value; });
    table.numbers(row, rows.columnCount) = data.labels[row];
  }
  for (Index column = 0; column < rows.columnCount; ++column)
    table.names.push_back(std::to_string(data.firstIndex + column));
  table.names.emplace_back("label");
  table.faults.resize(table.names.size());
  if (data.labels.isText()) table.faults.back() = file.path + ": the labels are not numbers.";
}

struct ReadColumn {
  bool isNumbers = false;
  std::string fault;
  bool isEmpty = false;
};

/// A column that is mostly numbers counts as one of numbers, so that a stray word cannot shift the others' places.
ReadColumn readColumn(const CellReader& reader, Eigen::Ref<Vector> values) {
  const CellReader::Numbers read = reader.numbers();
  for (Index row = 0; row < values.size(); ++row) values[row] = read.column[row];
  const Index gaps = values.array().isNaN().count();
  ReadColumn column{values.size() - gaps >= read.rowsWithWords, read.ambiguity,
                    gaps == values.size() && read.rowsWithWords == 0};
  if (gaps == 0) return column;
  const Index first = std::ranges::find_if(values, [](double value) { return std::isnan(value); }) - values.begin();
  const bool isWord = read.rowsWithWords > 0 && read.firstRowWithWord == first;
  column.fault = reader.placeOf(first) + (isWord ? " is not a number" : " is a missing value") +
                 (gaps > 1 ? ", and " + countText(gaps, "row") + " in all have no number here" : "") +
                 ". Fill in or remove such rows.";
  return column;
}

/// R and pandas write the rows' numbers first, with no name above them.
bool countsTheRows(const Table& cells, Vector first) {
  std::ranges::sort(first = first.array().isNaN().select(-1, first));
  return cells.hasHeader && (cells.names[0] == "column 1" || cells.names[0] == "Unnamed: 0") &&
         cells.columnCount() > 1 && (first.array() == first.array().floor()).all() && first[0] >= 0 &&
         std::ranges::adjacent_find(first) == first.end();
}

/// As the ends of a pasted list are: "[0.5" and "0.9]".
bool isNumberInBrackets(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("[({");
  return first != std::string_view::npos && cell.find_first_of("[({})]") != std::string_view::npos &&
         parseNumber(cell.substr(first, cell.find_last_not_of("})]") + 1 - first)).has_value();
}

/// A single name above rows such as "5,346" is one column with decimal commas, and not a title above two.
bool isOneColumnWithDecimalCommas(const DataFile& file) {
  const Table& cells = file.table;
  if (file.libsvm || cells.hasHeader || cells.columnCount() != 2 || cells.rows.front() != 1 ||
      cells.grid.width(0) != 1 || file.format.find("commas") == std::string::npos)
    return false;
  return std::ranges::all_of(indices(cells.rowCount()), [&](Index row) {
    return cells.cell(row, 0).find_first_not_of("-0123456789") == std::string_view::npos &&
           cells.cell(row, 1).find_first_not_of("0123456789") == std::string_view::npos;
  });
}

DataFile readColumns(const std::string& path, const FileAccess& access) {
  ReadOptions options = access.read;
  const bool isOpen = options.separator == Separator::Automatic;
  DataFile file = readDataFile(path, options, access.monitor);
  if (!isOpen || !isOneColumnWithDecimalCommas(file)) return file;
  options.separator = Separator::Semicolon;
  file = readDataFile(path, options, access.monitor);
  file.notices.emplace_back("Read as one column with decimal commas. If it has two, say --separator comma.");
  return file;
}

/// Numbers may be names, as years are. That cannot be told, but where the first row stands out it is worth a word.
bool mayBeHeader(const Table& cells, const NumberTable& table) {
  const Eigen::ArrayXd first = table.numbers.row(0);
  const auto isWhole = [](const auto& values) { return (values == values.floor()).all(); };
  const bool counts =
      first.size() > 1 &&
      (first - first[0] == Eigen::ArrayXd::LinSpaced(first.size(), 0, static_cast<double>(first.size() - 1))).all();
  return !cells.hasHeader && cells.rowCount() > 1 && isWhole(first) &&
         (isWhole(table.numbers.row(1).array()) ? counts && !table.otherNames.empty()
                                                : counts || !table.otherNames.empty());
}

void takeCells(const Table& cells, const FileAccess& access, NumberTable& table) {
  const std::vector<CellReader> readers = CellReader::of(cells, access.read, access.monitor);
  table.numbers.resize(cells.rowCount(), cells.columnCount());
  std::vector<ReadColumn> columns(readers.size());
  access.monitor.execution.forEach(cells.columnCount(), [&](Index k) {
    access.monitor.execution.throwIfStopped();
    if (!cells.declaration(k).isDate) columns[k] = readColumn(readers[k], table.numbers.col(k));
    columns[k].isNumbers = columns[k].isNumbers || (!columns[k].fault.empty() && isNumberInBrackets(cells.cell(0, k)));
  });
  if (columns[0].isNumbers && countsTheRows(cells, table.numbers.col(0))) {
    columns[0].isNumbers = false;
    table.notices.emplace_back("Skipped the first column, as the rows' numbers.");
  }
  for (Index k = 0; k < cells.columnCount(); ++k) {
    const bool isSpacer = cells.names[k] == "column " + std::to_string(k + 1) && columns[k].isEmpty;
    if (!columns[k].isNumbers || isSpacer) {
      table.otherNames.push_back(cells.names[k]);
      continue;
    }
    table.numbers.col(std::ssize(table.names)) = table.numbers.col(k);
    table.names.push_back(cells.names[k]);
    table.faults.push_back(columns[k].fault);
  }
  table.numbers.conservativeResize(Eigen::NoChange, std::ssize(table.names));
  if (table.names.empty()) refuse(cells.grid.file(), "no column holds numbers.");
  if (access.read.header == HeaderRow::Automatic && mayBeHeader(cells, table))
    table.notices.push_back("Line " + std::to_string(cells.line(0)) +
                            " is read as data. If it holds names, say --header yes.");
}

std::shared_ptr<const NumberTable> numbersIn(const DataFile& file, std::string path, const FileAccess& access) {
  auto table = std::make_shared<NumberTable>(NumberTable{std::move(path), file.checksum});
  table->notices = file.notices;
  file.libsvm ? takeLibsvmRows(file, *file.libsvm, *table) : takeCells(file.table, access, *table);
  for (std::string& notice : table->notices) notice.insert(0, file.path + ": ");
  return table;
}

class RecentTables {
 public:
  struct Key {
    std::filesystem::path path;
    ReadOptions read;
    std::uintmax_t size = 0;
    std::filesystem::file_time_type time;
    bool operator==(const Key&) const = default;
  };

  std::shared_ptr<const NumberTable> get(const Key& key, const Monitor& monitor,
                                         const std::function<std::shared_ptr<const NumberTable>()>& read) {
    constexpr std::size_t kMostKept = 4;
    // One reader at a time: the next usually wants the same file.
    while (!mutex_.try_lock()) {
      monitor.report("Reading", -1);
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    const std::scoped_lock lock(std::adopt_lock, mutex_);
    if (const auto found = std::ranges::find(kept_, key, &Kept::first); found != kept_.end()) return found->second;
    std::erase_if(kept_, [&](const Kept& kept) { return kept.first.path == key.path; });
    if (kept_.size() == kMostKept) kept_.pop_front();
    return kept_.emplace_back(key, read()).second;
  }

 private:
  using Kept = std::pair<Key, std::shared_ptr<const NumberTable>>;

  std::mutex mutex_;
  std::list<Kept> kept_;
};

}  // namespace

std::shared_ptr<const NumberTable> readNumberTable(const std::string& name, const FileAccess& access) {
  constexpr std::uintmax_t kSmallFile = 200'000;
  if (std::optional<std::string> text = exampleTable(name))
    return numbersIn(parseDataFile(std::move(*text), name, {}, access.monitor), "", {.monitor = access.monitor});
  const std::filesystem::path given = os::pathOf(access.folder) / os::pathOf(name);
  std::error_code unknown;
  const std::filesystem::path whole =
      std::filesystem::weakly_canonical(std::filesystem::absolute(given, unknown), unknown);
  // A device or a pipe could be endless, and would be read anew each time that the problem is compiled.
  if (std::filesystem::is_other(given, unknown)) refuse(os::textOf(given), "this is not a plain file.");
  const auto read = [&] { return numbersIn(readColumns(os::textOf(given), access), os::textOf(whole), access); };
  const std::uintmax_t size = std::filesystem::file_size(whole, unknown);
  if (unknown || size < kSmallFile) return read();
  static RecentTables recent;
  return recent.get({whole, access.read, size, std::filesystem::last_write_time(whole, unknown)}, access.monitor, read);
}

}  // namespace smop::formula
