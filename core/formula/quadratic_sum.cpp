#include "core/formula/quadratic_sum.h"

#include "core/formula/source.h"

namespace smop::formula {
namespace {

struct Multiple {
  Node node = 0;
  double factor = 1;
};

Multiple withoutConstantFactors(const Graph& graph, Multiple term) {
  for (;;) {
    const auto [operation, a, b] = graph.stepAt(term.node);
    const bool isProduct = operation == "*";
    if (operation == " minus") {
      term = {a, -term.factor};
    } else if (const auto first = isProduct ? graph.constantAt(a) : std::nullopt) {
      term = {b, term.factor * *first};
    } else if (const auto second = isProduct || operation == "/" ? graph.constantAt(b) : std::nullopt) {
      term = {a, isProduct ? term.factor * *second : term.factor / *second};
    } else {
      return term;
    }
  }
}

/// The terms of a chain of + and -, which the language builds from the left.
std::vector<Multiple> termsOfChain(const Graph& graph, Multiple sum) {
  std::vector<Multiple> terms;
  for (Graph::Step step = graph.stepAt(sum.node); step.operation == "+" || step.operation == "-";
       step = graph.stepAt(sum.node)) {
    terms.push_back(withoutConstantFactors(graph, {step.b, step.operation == "+" ? sum.factor : -sum.factor}));
    sum.node = step.a;
  }
  terms.push_back(withoutConstantFactors(graph, sum));
  return terms;
}

/// Sorts a sum's terms into products of two factors and the rest.
class ProductCollector {
 public:
  explicit ProductCollector(const Graph& graph) : graph_(graph) {}

  /// Returns false if it gives up. Sums within the sum are opened, as far as `depth`.
  bool add(const Multiple& sum, int depth) {
    for (const Multiple& term : termsOfChain(graph_, sum)) {
      const auto [operation, a, b] = graph_.stepAt(term.node);
      if ((operation == "+" || operation == "-") && depth > 0) {
        if (!add(term, depth - 1)) return false;
      } else if (operation == "*" || operation == " square") {
        addProduct(withoutConstantFactors(graph_, {a, term.factor}), withoutConstantFactors(graph_, {b}));
      } else {
        rest.push_back(term);
      }
      if (std::ssize(factors) > limits::kVariables || std::ssize(products) + std::ssize(rest) > limits::kNodes)
        return false;
    }
    return true;
  }

  struct Product {
    Index first = 0;
    Index second = 0;
    double factor = 0;
  };

  std::vector<Node> factors;
  std::vector<Product> products;
  std::vector<Multiple> rest;

 private:
  /// A long sum is multiplied out, as in w[i] * sum(c[i, j] * w[j] ...). A short one, such as x[i] - m[i], is a factor.
  void addProduct(Multiple first, Multiple second) {
    constexpr std::size_t kLongSum = 8;
    std::vector<Multiple> terms = termsOfChain(graph_, second);
    if (terms.size() < kLongSum) {
      std::swap(first, second);
      terms = termsOfChain(graph_, second);
    }
    if (terms.size() < kLongSum || first.node == second.node) terms = {second};
    for (const Multiple& term : terms)
      products.push_back({placeOf(first.node), placeOf(term.node), first.factor * term.factor});
  }

  Index placeOf(Node factor) {
    const auto [found, isNew] = places_.try_emplace(factor, std::ssize(factors));
    if (isNew) factors.push_back(factor);
    return found->second;
  }

  const Graph& graph_;
  std::unordered_map<Node, Index> places_;
};

}  // namespace

Node withQuadraticForm(Graph& graph, Node sum) {
  constexpr Index kLeastProductsPerFactor = 4;
  constexpr Index kEntriesPerProduct = 64;  // A sparser form is quicker as it is.
  ProductCollector collector(graph);
  if (graph.isRandom(sum) || !collector.add({sum}, 1)) return sum;
  const Index size = std::ssize(collector.factors);
  const Index products = std::ssize(collector.products);
  if (products <= kLeastProductsPerFactor * size || products * kEntriesPerProduct < size * size) return sum;
  auto hessian = std::make_shared<Matrix>(Matrix::Zero(size, size));
  for (const auto& [first, second, factor] : collector.products) {
    (*hessian)(first, second) += factor;
    (*hessian)(second, first) += factor;
  }
  if (!hessian->allFinite()) return sum;
  Node result = graph.quadraticForm(std::move(collector.factors), std::move(hessian));
  for (const auto& [node, factor] : collector.rest)
    result = graph.apply("+", result, graph.apply("*", graph.constant(factor), node));
  return result;
}

}  // namespace smop::formula
