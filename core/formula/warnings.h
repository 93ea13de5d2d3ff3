#pragma once

#include <map>
#include <set>
#include <string>

#include "core/formula/graph.h"
#include "core/formula/syntax.h"

namespace smop::formula {

/// Collects what is legal in a problem's text, but probably not what was meant.
class Warnings {
 public:
  explicit Warnings(const Sources& sources) : sources_(sources) {}

  /// Keeps one for each place, and only the first few.
  void add(const Span& span, const std::string& cause, bool isLiftedByNoise = false);
  std::vector<Remark> take() { return std::move(remarks_); }

  /// Of the items of a list or a call, where a comma may have been meant as a decimal mark.
  void checkCommas(const Expression& list);

  /// An objective that is averaged has a name, which stands for one term all the same.
  void noteAveraged(std::string_view name) { averaged_.push_back(name); }
  /// Of any name, outside a statistic.
  void noteUse(std::string_view name, Node node, const Span& span);
  /// Warns where the function would differ if such a name stood for the mean.
  void checkAveragedNames(const Graph& graph, Node function);

 private:
  const Sources& sources_;
  std::vector<Remark> remarks_;
  std::set<std::pair<Index, Index>> places_;
  std::vector<std::string_view> averaged_;
  std::map<Node, Span> uses_;
};

}  // namespace smop::formula
