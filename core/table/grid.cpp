#include "core/table/grid.h"

#include <algorithm>
#include <cstring>
#include <span>

#include "core/base/memory.h"

namespace smop {
namespace {

/// Clearing the large cache would be most of the cost of a small table.
constexpr std::size_t kFewEntries = 128;
constexpr unsigned kFewBucketBits = 6;
constexpr unsigned kBucketBits = 14;

constexpr std::size_t kBucketSize = 8;
constexpr unsigned kColumnBits = 17;
static_assert(limits::kColumns < 1 << kColumnBits);

/// Of a text's two ends and its length. A clash costs only a second entry.
std::uint64_t hashOfEnds(std::string_view text, std::uint64_t column) {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15U;
  std::uint64_t head = 0;
  std::uint64_t tail = 0;
  if (text.size() >= sizeof head) {
    std::memcpy(&head, text.data(), sizeof head);
    std::memcpy(&tail, text.data() + text.size() - sizeof tail, sizeof tail);
  } else {
    for (const unsigned char c : text) head = (head << 8U) | c;
  }
  const std::uint64_t mixed = ((head * kOdd) ^ tail) * kOdd + (column << 32U) + text.size();
  return (mixed ^ (mixed >> 32U)) * kOdd;
}

void appendShifted(std::vector<std::uint32_t>& to, std::span<const std::uint32_t> numbers, std::size_t shift) {
  to.insert(to.end(), numbers.begin(), numbers.end());
  for (std::uint32_t& number : std::span(to).last(numbers.size())) number += static_cast<std::uint32_t>(shift);
}

}  // namespace

void Grid::checkSize(std::size_t cells, std::size_t bytes, std::ptrdiff_t line) const {
  if (cells > limits::kCells || bytes > limits::kFileBytes)
    refuse(file_, line, "the table is larger than the limit of " + countText(limits::kCells) + " cells.");
}

void Grid::addCell(std::string_view cell, std::ptrdiff_t line) {
  const auto column = static_cast<std::uint32_t>(cells_.size() - rowStarts_.back());
  if (column >= limits::kColumns)
    refuse(file_, line, "the row has more than the limit of " + countText(limits::kColumns) + " columns.");
  const auto isPlain = [](char c) { return c > ' ' && c <= '~'; };
  if (!cell.empty() && !(isPlain(cell.front()) && isPlain(cell.back()))) cell = trimmed(cell);
  cells_.push_back(cell.empty() ? 0 : sharedEntry(cell, column));
}

Grid::Entry Grid::newEntry(std::string_view text, std::uint32_t column) {
  checkSize(cells_.size(), texts_.size() + text.size(), lines_.empty() ? 1 : lines_.back());
  texts_ += text;
  textEnds_.push_back(static_cast<std::uint32_t>(texts_.size()));
  columnOfEntry_.push_back(column);
  return static_cast<Entry>(entryCount() - 1);
}

Grid::Entry Grid::sharedEntry(std::string_view text, std::uint32_t column) {
  const unsigned bits = entryCount() < kFewEntries ? kFewBucketBits : kBucketBits;
  if (recent_.size() != kBucketSize << bits) recent_.assign(kBucketSize << bits, {});

  const std::uint64_t hash = hashOfEnds(text, column);
  const auto tag = static_cast<std::uint32_t>(hash >> 32U << kColumnBits) | column;
  const auto bucket = std::span(recent_).subspan((hash >> (64 - bits)) * kBucketSize, kBucketSize);
  for (Recent& recent : bucket) {
    if (recent.entry == 0) recent = {newEntry(text, column), tag};
    if (recent.tag == tag && this->text(recent.entry) == text) return recent.entry;
  }
  Recent& replaced = bucket[entryCount() % kBucketSize];
  replaced = {newEntry(text, column), tag};
  return replaced.entry;
}

void Grid::endRow(std::ptrdiff_t line) {
  checkSize(cells_.size(), texts_.size(), line);
  if (std::all_of(cells_.begin() + rowStarts_.back(), cells_.end(), [](Entry entry) { return entry == 0; })) {
    cells_.resize(rowStarts_.back());
    return;
  }
  rowStarts_.push_back(static_cast<std::uint32_t>(cells_.size()));
  lines_.push_back(static_cast<std::uint32_t>(line));
}

void Grid::append(const Grid& rows, std::ptrdiff_t linesBefore) {
  checkSize(cells_.size() + rows.cells_.size(), texts_.size() + rows.texts_.size(), linesBefore + 1);
  // Measured values hardly ever repeat, and are not worth looking up again.
  const bool repeats = 2 * rows.entryCount() < rows.cells_.size();
  std::vector<Entry> own(rows.entryCount());
  for (Entry entry = 1; entry < own.size(); ++entry) {
    const std::uint32_t column = rows.columnOfEntry_[entry];
    own[entry] = repeats ? sharedEntry(rows.text(entry), column) : newEntry(rows.text(entry), column);
  }
  appendShifted(rowStarts_, std::span(rows.rowStarts_).subspan(1), cells_.size());
  appendShifted(lines_, rows.lines_, linesBefore);
  cells_.insert(cells_.end(), rows.cells_.begin(), rows.cells_.end());
  for (Entry& entry : std::span(cells_).last(rows.cells_.size())) entry = own[entry];
}

void Grid::expectGrowthBy(double factor) {
  const auto grow = [factor](auto& container) {
    reserveLarge(container, static_cast<std::size_t>(factor * static_cast<double>(container.size())));
  };
  grow(texts_);
  for (auto* numbers : {&textEnds_, &columnOfEntry_, &cells_, &rowStarts_, &lines_}) grow(*numbers);
}

}  // namespace smop
