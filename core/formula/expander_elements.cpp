// The part of Expander that looks up the elements of vectors, matrices and tables.

#include <cmath>

#include "core/base/text.h"
#include "core/formula/conditions.h"
#include "core/formula/expander.h"

namespace smop::formula {

Node Expander::select(const Expression& index, Index first, Index last, const std::function<Node(Index)>& at) {
  const Node chosen = expand(index);
  if (!graph_.traitsOf(chosen).varies || graph_.isRandom(chosen)) return at(wholeNumberAt(chosen, index.span));
  for (const Node part : graph_.reachedFrom(chosen)) {
    spend(1, index.span);
    if (graph_.variableAt(part) && !discrete_.contains(part))
      fail(index.span, "An index cannot depend on a variable, unless that is declared as in integer k in [1, 5]");
  }
  const Affine affine = peeled(graph_, chosen);
  if (const auto bounds = discrete_.find(affine.node); bounds != discrete_.end()) {
    const auto [low, high] = std::minmax(
        {affine.scale * bounds->second.first + affine.offset, affine.scale * bounds->second.second + affine.offset});
    if (low < static_cast<double>(first) || high > static_cast<double>(last)) {
      fail(index.span, "This index runs from " + exactText(low) + " to " + exactText(high) + ", but there are only " +
                           std::to_string(first) + " to " + std::to_string(last));
    }
  }
  Node sum = graph_.constant(0);
  Node matches = sum;
  for (Index k = first; k <= last; ++k) {
    spend(4, index.span);
    const Node isChosen = graph_.apply("==", chosen, graph_.constant(static_cast<double>(k)));
    sum = combine("+", sum, graph_.apply(" if", isChosen, at(k)), index.span);
    matches = graph_.apply("+", matches, isChosen);
  }
  return graph_.apply("/", sum, matches);
}

Node Expander::entryOf(const Matrix& matrix, const Expression& element) {
  const std::string name(element.name);
  if (element.operands.size() != 2) fail(element.span, name + " is a matrix; write " + name + "[i, j] for an entry");
  return select(element.operands[0], 1, matrix.rows(), [&](Index row) {
    return select(element.operands[1], 1, matrix.cols(), [&](Index column) {
      if (row < 1 || row > matrix.rows() || column < 1 || column > matrix.cols()) {
        fail(element.span, "There is no " + name + "[" + std::to_string(row) + ", " + std::to_string(column) +
                               "]; it has " + countText(matrix.rows(), "row") + " and " +
                               countText(matrix.cols(), "column") + " of numbers, counted from 1");
      }
      return graph_.constant(matrix(row - 1, column - 1));
    });
  });
}

Node Expander::elementOf(const Expression& element) {
  const Elements* elements = find(element.name);
  if (const Matrix* matrix = elements == nullptr ? data_.findMatrix(element.name) : nullptr)
    return entryOf(*matrix, element);
  const std::string name(element.name);
  const Expression& first = element.operands.front();
  const bool isTable = elements == nullptr && data_.isTable(name);
  if (element.operands.size() > 1 && (isTable || elements != nullptr)) {
    fail(element.span,
         name + (isTable ? " is a table, whose rows are the terms; give only the column, or read the file as a constant"
                         : " is not a matrix, and takes one index at most"));
  }
  if (isTable) {
    const auto column = [&](Index place) { return data_.column(name, place, element.span, graph_); };
    return first.kind == Expression::Kind::Text ? column(data_.placeOf(name, first.name, first.span))
                                                : select(first, 1, data_.columnCount(name), column);
  }
  if (first.kind == Expression::Kind::Text)
    fail(spanOfName(element), inQuotes(name) + " is not a table; declare one as in table " + name + " = \"data.csv\"");
  if (elements == nullptr)
    fail(spanOfName(element), "Unknown vector " + inQuotes(name) + "; declare it as in variable " + name + "[1..10]");
  if (elements->contains(std::nullopt)) fail(element.span, name + " is a single value, and has no elements");
  const Index least = elements->begin()->first.value_or(0);
  const Index last = elements->rbegin()->first.value_or(0);
  return select(first, least, last, [&](Index index) {
    if (const auto found = elements->find(index); found != elements->end()) return found->second;
    fail(element.span,
         "There is no " + elementName(name, index) + "; " +
             (least == last ? "only " + elementName(name, least) + " is declared, and a range is written [1..n]"
                            : "the indices run from " + std::to_string(least) + " to " + std::to_string(last)));
  });
}

}  // namespace smop::formula
