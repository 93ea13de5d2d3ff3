#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace smop {

class DescentMethod;
class FrontBuilder;
struct MethodSetup;

/// One row of the table of methods.
struct MethodInfo {
  const char* key;
  const char* label;
  const char* help;
  bool takesConstraints = false;  ///< And bounds.
  bool usesTrustRegion = false;
  bool sizesSamples = false;  ///< By a sampling rule. It also searches for a front on a sample.
  /// Null for a method that makes only fronts, and so no single runs.
  std::shared_ptr<const DescentMethod> (*makeDescent)(const MethodSetup&) = nullptr;
  std::unique_ptr<FrontBuilder> (*makeFront)(const MethodSetup&) = nullptr;
};

/// Refers to a row of the table.
class Method {
 public:
  static const std::vector<Method>& all();
  static std::optional<Method> find(std::string_view key);
  /// For a key that is known to be there.
  static Method named(std::string_view key);

  const MethodInfo* operator->() const;
  /// Its place in the table, from 0.
  int number() const { return number_; }
  bool operator==(const Method&) const = default;

 private:
  int number_ = 0;
};

}  // namespace smop
