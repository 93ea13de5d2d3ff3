#include "core/formula/named_data.h"

#include <algorithm>

#include "core/table/column.h"

namespace smop::formula {

void NamedData::fail(const Span& span, std::string cause) const {
  if (cause.ends_with('.')) cause.pop_back();
  throw Fault(remarkAt(sources_, span, cause));
}

std::shared_ptr<const NumberTable> NamedData::read(const Expression& path) {
  if (path.kind != Expression::Kind::Text)
    fail(path.span, "Name a file in double quotes, as in table day = \"returns.csv\"");
  if (const auto known = std::ranges::find(paths_, path.name); known != paths_.end())
    return files_[known - paths_.begin()];
  if (std::ssize(files_) >= limits::kFiles)
    fail(path.span, "There are more than the limit of " + countText(limits::kFiles, "file"));
  try {
    files_.push_back(readNumberTable(std::string(path.name), access_));
  } catch (const InputError& error) {
    fail(path.span, error.what());
  }
  paths_.emplace_back(path.name);
  return files_.back();
}

void NamedData::addTable(std::string_view name, const Expression& path) {
  if (std::ssize(tables_) >= limits::kFiles)
    fail(path.span, "There are more than the limit of " + countText(limits::kFiles, "table"));
  tables_.push_back({std::string(name), read(path)});
}

Matrix NamedData::readMatrix(const Expression& path) {
  const auto file = read(path);
  for (const std::string& fault : file->faults) {
    if (!fault.empty()) fail(path.span, fault);
  }
  Index held = file->numbers.size();
  for (const auto& [name, matrix] : matrices_) held += matrix.size();
  if (held > limits::kNumbersInMatrices)
    fail(path.span, "Constants hold at most " + countText(limits::kNumbersInMatrices, "number") +
                        "; read rows of data with table");
  return file->numbers;
}

Index NamedData::numberOf(std::string_view table) const {
  return std::ranges::find(tables_, table, &StatedTable::name) - tables_.begin();
}

bool NamedData::isTable(std::string_view name) const { return numberOf(name) < std::ssize(tables_); }

const Matrix* NamedData::findMatrix(std::string_view name) const {
  const auto found = matrices_.find(name);
  return found == matrices_.end() ? nullptr : &found->second;
}

Index NamedData::columnCount(std::string_view table) const { return tables_[numberOf(table)].file->numbers.cols(); }

Index NamedData::placeOf(std::string_view table, std::string_view column, const Span& span) const {
  constexpr std::size_t kMostShown = 20;
  const NumberTable& file = *tables_[numberOf(table)].file;
  if (const Index place = findInAnySpelling(file.names, std::string(column)); place >= 0) return place + 1;
  const std::string path = paths_[std::ranges::find(files_, tables_[numberOf(table)].file) - files_.begin()];
  if (findInAnySpelling(file.otherNames, std::string(column)) >= 0)
    fail(span, "The column " + inQuotes(column) + " of " + path + " does not hold numbers");
  Strings shown;
  for (const std::string& name : file.names) {
    if (shown.size() < kMostShown) shown.push_back(inQuotes(name));
  }
  fail(span, path + " has no column " + inQuotes(column) + ". Its columns of numbers are " + join(shown, ", ") +
                 (file.names.size() > kMostShown ? " and others" : ""));
}

Node NamedData::column(std::string_view table, Index place, const Span& span, Graph& graph) {
  const Index number = numberOf(table);
  auto& [name, file, used] = tables_[number];
  if (place < 1 || place > file->numbers.cols()) {
    fail(span, "There is no " + name + "[" + std::to_string(place) + "]; the table has " +
                   countText(file->numbers.cols(), "column") + " of numbers, counted from 1");
  }
  if (const std::string& fault = file->faults[place - 1]; !fault.empty()) fail(span, fault);
  const Index known = std::ranges::find(used, place - 1) - used.begin();
  if (known == std::ssize(used)) used.push_back(place - 1);
  return graph.random(known, static_cast<TermSource>(number + 1));
}

std::string NamedData::describe(TermSource source) const {
  return source == kDrawn ? "the draws" : "the table " + tables_[source - 1].name;
}

}  // namespace smop::formula
