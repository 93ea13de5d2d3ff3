#pragma once

#include <optional>

#include "core/data/column_role.h"
#include "core/table/column.h"

// What a column's values say about it. Each test returns a clause for the user, or nothing.
namespace smop {

struct Finding {
  ColumnKind kind = ColumnKind::Number;
  std::string reason;
};

/// Row numbers, codes and dates among columns of numbers. Nothing for a quantity.
std::optional<Finding> numbersThatAreNoQuantity(const Column& column, const Tally& counts, bool isFirstColumn);
/// Dates, names, codes and prose among columns of text. Nothing for a category.
std::optional<Finding> textThatIsNoCategory(const Column& column, const Tally& counts);

/// Whether a few values lie so far from the others that they may stand for missing ones.
std::optional<std::string> doubtAboutCodes(const Column& column, const Tally& counts, std::size_t leastOtherValues);
/// What may be wrong with a column of numbers that is kept. `paddedCell` is one with a leading zero, if any has one.
Strings doubtsAboutNumbers(const Column& column, const Tally& counts, std::string_view paddedCell);

/// Whether the column alone predicts the label of nearly every row. `labels` has a class, ±1, or a quantity for each
/// row, and is missing where there is none.
std::optional<std::string> leakOf(const Column& column, const Column& labels, bool isQuantity);

}  // namespace smop
