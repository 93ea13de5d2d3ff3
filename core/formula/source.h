#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/base/errors.h"
#include "core/base/types.h"

namespace smop::formula {

namespace limits {
inline constexpr Index kBytes = 1'000'000;
inline constexpr Index kNesting = 500;
inline constexpr Index kOperations = 200'000;  ///< Once sums and repeated statements are written out.
/// Writing out may take this many more for each pair of variables, up to a limit, as a quadratic form counts as one.
inline constexpr Index kOperationsPerPair = 32;
inline constexpr Index kOperationsOfPairs = 16'000'000;
inline constexpr Index kNodes = 4'000'000;
inline constexpr Index kFiles = 256;
inline constexpr Index kFaults = 10;  ///< That are reported at once.
inline constexpr Index kNumbersInMatrices = 10'000'000;
inline constexpr Index kVariables = 1000;  ///< And as many random parameters, and constraints.
inline constexpr Index kDraws = 1'000'000;
inline constexpr Index kDrawnNumbers = 100'000'000;
}  // namespace limits

/// Bytes of one of the sources.
struct Span {
  Index source = 0;
  Index start = 0;
  Index length = 0;

  Index end() const { return start + length; }
  Span through(const Span& last) const { return {source, start, last.end() - start}; }
};

/// Text in the problem language: a file, or the value of one flag.
struct Source {
  enum class Kind : std::uint8_t { Lines, Variable, Objective, Constraint };

  struct Typed {
    std::string text;
    std::vector<Span> origins;  ///< Of each byte of the rewritten text.
  };

  std::string text;
  Kind kind = Kind::Lines;
  std::string name = {};                         ///< For messages: the file, or "Objective 2". Empty in the editor.
  std::shared_ptr<const Typed> typed = nullptr;  ///< If the text has been rewritten.

  const std::string& typedText() const { return typed ? typed->text : text; }
  Span typedSpan(const Span& span) const;
};

using Sources = std::vector<Source>;

/// Something to say about a place in the text. An empty span stands for the whole problem.
struct Remark {
  std::string message;           ///< With the file, the line and the cause.
  Span span;                     ///< In the text as it was typed.
  bool isLiftedByNoise = false;  ///< It does not apply with noise on x.
};

Remark remarkAt(const Sources& sources, const Span& span, const std::string& cause);

/// Its message has a line for each remark.
class Fault : public InputError {
 public:
  explicit Fault(const Remark& remark) : Fault(std::vector{remark}) {}
  explicit Fault(std::vector<Remark> remarks);
  const std::vector<Remark>& remarks() const { return *remarks_; }
  const Span& span() const { return remarks_->front().span; }

 private:
  std::shared_ptr<const std::vector<Remark>> remarks_;
};

}  // namespace smop::formula
