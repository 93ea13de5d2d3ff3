#pragma once

#include "core/data/matched_file.h"
#include "core/io/model_file.h"

namespace smop {

/// A model's answers for the rows of a file.
struct Predictions {
  Strings header;  ///< line,probability,prediction,probability_of; for a quantity, line,prediction.
  std::vector<Index> lines;
  std::vector<double> margins;
  Strings classes;  ///< The negative one and the positive one.
  Strings notices;

  double probability(Index row) const;  ///< Of the positive class.
  const std::string& classOf(Index row) const { return classes[margins[row] > 0 ? 1 : 0]; }
  /// The columns of `inputs`, the table that was predicted, follow its own.
  std::string csv(const Execution& execution, const Table& inputs = {}) const;
  void save(const std::string& path, const Execution& execution, const Table& inputs = {}) const;
};

Predictions predict(const Model& model, const MatchedFile& data, const Execution& execution);
Predictions predict(const Model& model, const std::string& dataPath, const ReadOptions& options,
                    const Monitor& monitor);

/// How a model does on a file's labelled rows.
struct Rating {
  Strings groupNames;  ///< Empty if the file has no labels.
  Outcome outcome;
  Strings notices;
};

/// All rows are one group where the rule is empty, or does not suit the file.
Rating rate(const Model& model, const MatchedFile& data, const std::string& groupRule, const ReadOptions& options,
            const Monitor& monitor);

}  // namespace smop
