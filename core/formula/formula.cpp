#include "core/formula/formula.h"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <numbers>

#include "core/base/text.h"

namespace smop {
namespace {

std::unique_ptr<mu::Parser> makeParser() {
  // muParser's constructor writes to a locale that all parsers share.
  static std::mutex construction;
  const std::scoped_lock lock(construction);
  auto parser = std::make_unique<mu::Parser>();
  parser->DefineConst("pi", std::numbers::pi);
  parser->DefineConst("e", std::numbers::e);
  return parser;
}

/// k for "xk", otherwise 0.
Index variableNumber(const std::string& name) {
  const bool wellFormed = name.size() >= 2 && name.size() <= 8 && name[0] == 'x' && name[1] != '0' &&
                          name.find_first_not_of("0123456789", 1) == std::string::npos;
  return wellFormed ? std::stol(name.substr(1)) : 0;
}

/// muParser reads a lone = as an assignment, which would change x while it is evaluated.
std::size_t findAssignment(const std::string& formula) {
  for (std::size_t at = 0; at < formula.size(); ++at) {
    if (std::string_view("<>!=").find(formula[at]) != std::string_view::npos && formula[at + 1] == '=') {
      ++at;
    } else if (formula[at] == '=') {
      return at;
    }
  }
  return std::string::npos;
}

FormulaCheck faultAt(std::string message, std::size_t position, std::size_t length = 0) {
  return {.fault = FormulaFault{std::move(message), static_cast<Index>(position), static_cast<Index>(length)}};
}

bool isInName(unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }

/// Of the whole name: the n of `sin(n)` is not the first one.
std::size_t positionOfName(const std::string& formula, const std::string& name) {
  const std::size_t at = formula.find(name);
  for (std::size_t next = at; next != std::string::npos; next = formula.find(name, next + 1)) {
    if ((next == 0 || !isInName(formula[next - 1])) && !isInName(formula[next + name.size()])) return next;
  }
  return at;
}

/// muParser would take such a name for a variable, and blame the bracket after it.
std::optional<FormulaCheck> findMisusedCall(const std::string& formula, const mu::Parser& parser) {
  for (std::size_t at = 0, end = 0; at < formula.size(); at = std::max(at + 1, end)) {
    for (end = at; end < formula.size() && isInName(formula[end]);) ++end;
    if (end == at || std::isdigit(formula[at]) != 0) continue;
    const std::string name = formula.substr(at, end - at);
    const bool isCalled = trimmed(std::string_view(formula).substr(end)).starts_with('(');
    const bool isFunction = parser.GetFunDef().contains(name);
    if (isFunction && !isCalled) return faultAt("Write " + name + "(...), with brackets", at, name.size());
    if (isFunction || !isCalled) continue;
    const bool isValue = variableNumber(name) > 0 || parser.GetConst().contains(name);
    return faultAt(isValue ? "Write * between " + name + " and the bracket" : "Unknown function " + inQuotes(name), at,
                   name.size());
  }
  return std::nullopt;
}

struct CompiledFormula {
  std::unique_ptr<mu::Parser> parser = makeParser();
  Vector x;
  std::vector<Index> used;

  double slope(Index j, double value) {
    const double centre = x[j];
    const double step = 6e-6 * std::max(1.0, std::abs(centre));
    x[j] = centre + step;
    const double above = parser->Eval();
    x[j] = centre - step;
    const double below = parser->Eval();
    x[j] = centre;
    // One-sided at the edge of the domain.
    if (!std::isfinite(below)) return (above - value) / step;
    if (!std::isfinite(above)) return (value - below) / step;
    return (above - below) / (2 * step);
  }
};

}  // namespace

FormulaCheck checkFormula(const std::string& formula) {
  if (trimmed(formula).empty()) return faultAt("The formula is empty", 0);
  if (const auto at = findAssignment(formula); at != std::string::npos) {
    return faultAt("Write only the right-hand side, without \"=\"", at);
  }
  if (const auto at = formula.find("**"); at != std::string::npos) return faultAt("Write a power as ^", at);
  if (const auto at = formula.find('"'); at != std::string::npos) return faultAt("A formula holds no quotes", at);
  const auto odd = std::ranges::find_if(formula, [](unsigned char c) { return c > '~' || (c < ' ' && c != '\t'); });
  if (odd != formula.end()) return faultAt("Use plain ASCII signs: + - * / ^", odd - formula.begin());
  try {
    const auto parser = makeParser();
    if (auto misuse = findMisusedCall(formula, *parser)) return std::move(*misuse);
    parser->SetExpr(formula);
    FormulaCheck check;
    double anyValue = 0;
    for (const auto& [name, address] : mu::varmap_type(parser->GetUsedVar())) {
      const Index number = variableNumber(name);
      if (number == 0 || number > kMaxFormulaVariables) {
        return faultAt(
            "Unknown name " + inQuotes(name) + "; the variables are x1 to x" + std::to_string(kMaxFormulaVariables),
            positionOfName(formula, name), name.size());
      }
      check.variables = std::max(check.variables, number);
      parser->DefineVar(name, &anyValue);
    }
    parser->Eval();
    if (parser->GetNumResults() != 1) {
      return faultAt("A comma only separates a function's arguments; write decimals with a point", formula.find(','));
    }
    return check;
  } catch (const mu::ParserError& error) {
    std::string message = error.GetMsg();
    for (const char* tail : {" found at position", " at expression position", " at position"}) {
      message = message.substr(0, message.find(tail));
    }
    return faultAt(message, std::min<std::size_t>(std::max(0, error.GetPos()), formula.size() - 1));
  }
}

Function compileFormula(const std::string& formula, Index dimension) {
  auto compiled = std::make_shared<CompiledFormula>();
  compiled->x = Vector::Zero(dimension);
  compiled->parser->SetExpr(formula);
  for (const auto& [name, address] : mu::varmap_type(compiled->parser->GetUsedVar())) {
    compiled->used.push_back(variableNumber(name) - 1);
    compiled->parser->DefineVar(name, &compiled->x[compiled->used.back()]);
  }
  return [compiled](const Vector& x, Vector* gradient) {
    std::ranges::copy(x, compiled->x.begin());
    const double value = compiled->parser->Eval();
    if (gradient) {
      gradient->setZero();
      for (const Index j : compiled->used) (*gradient)[j] = compiled->slope(j, value);
    }
    return value;
  };
}

}  // namespace smop
