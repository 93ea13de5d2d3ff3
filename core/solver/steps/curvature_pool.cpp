#include "core/solver/steps/curvature_pool.h"

#include <algorithm>
#include <cmath>

#include "core/solver/steps/cholesky.h"

namespace smop {

struct PooledHessian {
  Index function = 0;
  Vector x;
  Index terms = 0;
  std::uint64_t owner = 0;  ///< The stream of the descent that it was formed for.
  double waste = 0;         ///< In gradients of terms.
  Matrix matrix = {};
};

/// The Cholesky factor of a weighted sum of pooled Hessians.
struct PooledFactor {
  std::vector<std::shared_ptr<PooledHessian>> parts;  ///< For each objective; null where its weight is 0.
  Vector weights;
  std::unique_ptr<Cholesky> cholesky = nullptr;
};

namespace {

/// What a step with a fresh Hessian typically leaves of ω, near the front.
constexpr double kFreshRate = 0.02;
/// The kernels work on this many points at once, so fewer cost no less.
constexpr double kPointsPerPass = 8;

/// The factors that a new Hessian calls for take as long as this many terms for each entry. With a small group and
/// hundreds of variables, that is nearly all of its cost.
constexpr double kTermsPerEntryOfFactor = 0.25;

/// Hessians of a smaller sample make this many more steps, which bring the descents to where the next will be of use.
constexpr Index kStepsBeforeEnlarging = 2;
/// Older secants describe a place that the descent has left.
constexpr std::size_t kMostSecants = 12;
/// A step this many radii long comes from a nearly singular Hessian, which only the exact subproblem copes with.
constexpr double kMostOvershoot = 50;
/// Up to this size a factorisation costs about as much as an iteration, so each descent has one for its own weights.
constexpr Index kLargestCheapFactor = 256;
/// Above it, weights within this ratio share a factor, which is then off by no more than that ratio.
constexpr double kLargestWeightRatio = 2;
/// Shares below this count as equal: the ridge and the other objectives outweigh them.
constexpr double kNegligibleShare = 0.02;
/// Makes collinear columns factorable without a ridge. Relative to the diagonal.
constexpr double kFactorDamping = 1e-10;
/// The pool's Hessians, and its factors, each stay within about 64 MB.
constexpr Index kMostPooledNumbers = 8'000'000;

Vector weightsOf(const Descent& descent) { return descent.scalarisation.weights.row(0).transpose(); }
double shareOf(const Descent& descent, Index objective) {
  return descent.scalarisation.weights(0, objective) / descent.scalarisation.weights.sum();
}
double slopeOf(const Descent& descent) { return (descent.cache.evaluation.gradients * weightsOf(descent)).norm(); }

bool areAlike(const Vector& first, const Vector& second, Index dimension) {
  if (dimension <= kLargestCheapFactor) return first == second;
  const Eigen::ArrayXd ratios =
      (first.array() / first.sum() + kNegligibleShare) / (second.array() / second.sum() + kNegligibleShare);
  return ratios.maxCoeff() <= kLargestWeightRatio && ratios.minCoeff() >= 1 / kLargestWeightRatio;
}

void factorise(PooledFactor& factor, const Execution& execution) {
  Cholesky::Sum sum{.parts = {}, .damping = kFactorDamping};
  for (const auto& part : factor.parts) {
    if (!part) continue;
    sum.parts.emplace_back(factor.weights[part->function], &part->matrix);
    sum.shift += kFactorDamping * kFactorDamping * sum.parts.back().first * part->matrix.diagonal().maxCoeff();
  }
  factor.cholesky = std::make_unique<Cholesky>(sum, execution);
}

/// The share of the descent's last iteration that a fresh Hessian would have saved.
double wastedShare(const Descent& descent) {
  const double share = 1 - std::log(slopeOf(descent) / descent.lastCriticality) / std::log(kFreshRate);
  return share > 0 ? std::min(share, 1.0) : 0;
}

}  // namespace

std::optional<ModelStep> BorrowedCurvature::step(const Vector& gradient, double radius) {
  hasFailed_ = hasFailed_ || !factor_ || !factor_->cholesky || !factor_->cholesky->isPositiveDefinite();
  if (hasFailed_) return std::nullopt;
  // The L-BFGS two-loop recursion, with the Cholesky factor as its initial matrix (Nocedal and Wright, Algorithm 7.4).
  Vector direction = -gradient;
  Vector shares(secants_.size());
  for (Index k = shares.size() - 1; k >= 0; --k) {
    const Secant& secant = secants_[k];
    shares[k] = secant.step.dot(direction) / secant.step.dot(secant.gradientChange);
    direction -= shares[k] * secant.gradientChange;
  }
  direction = factor_->cholesky->solve(direction) * scale_;
  for (Index k = 0; k < shares.size(); ++k) {
    const Secant& secant = secants_[k];
    direction +=
        (shares[k] - secant.gradientChange.dot(direction) / secant.step.dot(secant.gradientChange)) * secant.step;
  }
  hasFailed_ = !(direction.norm() <= kMostOvershoot * radius);
  if (hasFailed_) return std::nullopt;
  const double length = std::min(1.0, radius / direction.norm());
  wasCut_ = length < 1;
  return ModelStep{length * direction, -gradient.dot(direction) * length * (1 - length / 2)};
}

void BorrowedCurvature::learn(Vector step, Vector gradientChange) {
  if (!(step.dot(gradientChange) > std::sqrt(kEpsilon) * step.norm() * gradientChange.norm())) return;
  secants_.push_back({std::move(step), std::move(gradientChange)});
  if (secants_.size() > kMostSecants) secants_.pop_front();
}

CurvaturePool::CurvaturePool(const Evaluator& evaluator, Sizes sample)
    : lendsFactors_(evaluator.shape().convex), sample_(std::move(sample)), hessians_(evaluator.functionCount()) {}

Matrix hessianFor(const SolverContext& context, Descent& descent, Index function, Index size) {
  constexpr Index kBorrowingIterations = 2;  // A step, and the test of its result.
  const bool shares = context.pool != nullptr && descent.isPredicted;
  if (shares && descent.iteration < kBorrowingIterations) {
    if (const auto near = context.pool->nearest(function, descent.x)) return near->matrix;
  }
  Matrix hessian = context.evaluator.hessian(function, descent.x, size);
  if (shares)
    descent.cache.formed.push_back(
        std::make_shared<PooledHessian>(function, descent.x, size, descent.stream, 0, hessian));
  return hessian;
}

std::shared_ptr<PooledHessian> CurvaturePool::nearest(Index function, const Vector& x) const {
  if (hessians_[function].empty()) return nullptr;
  return std::ranges::min(hessians_[function], {}, [&](const auto& near) { return (near->x - x).squaredNorm(); });
}

void CurvaturePool::collect(std::span<Descent* const> descents) {
  for (Descent* descent : descents) {
    for (auto& hessian : std::exchange(descent->cache.formed, {}))
      hessians_[hessian->function].push_back(std::move(hessian));
  }
  if (!descents.empty()) forgetOldest(descents.front()->x.size());
}

void CurvaturePool::lend(const SolverContext& context, std::span<Descent* const> descents) {
  std::vector<Descent*> borrowers;
  for (Descent* descent : descents) {
    if (!lendsFactors_ || descent->scalarisation.weights.rows() > 1) continue;
    if (!descent->cache.borrowed) descent->cache.borrowed = std::make_shared<BorrowedCurvature>();
    const bool hasArrived = slopeOf(*descent) < descent->tolerance &&
                            descent->step.sizes == fullSizes(context.evaluator.shape(), descent->scalarisation);
    if (!descent->cache.borrowed->hasFailed_ && !hasArrived) borrowers.push_back(descent);
  }

  Hessians fresh;
  for (Index i = 0; i < context.evaluator.count(); ++i)
    std::ranges::move(renewals(context.evaluator, i, borrowers), std::back_inserter(fresh));
  context.execution().forEach(std::ssize(fresh), [&](Index k) {
    PooledHessian& hessian = *fresh[k];
    hessian.matrix = context.evaluator.hessian(hessian.function, hessian.x, hessian.terms);
  });
  for (const auto& hessian : fresh) {
    std::erase_if(hessians_[hessian->function], [&](const auto& old) { return old->owner == hessian->owner; });
    hessians_[hessian->function].push_back(hessian);
  }

  const auto factored = std::ssize(factors_);
  for (Descent* descent : borrowers) {
    BorrowedCurvature& model = *descent->cache.borrowed;
    model.factor_ = factorFor(descent->x, weightsOf(*descent), model.factor_);
    model.scale_ = model.factor_->weights.sum() / weightsOf(*descent).sum();
  }

  context.execution().forEach(std::ssize(factors_) - factored,
                              [&](Index k) { factorise(*factors_[factored + k], context.execution()); });
}

/// Charges the objective's Hessians with the last iteration, and says where the new ones are to be formed.
CurvaturePool::Hessians CurvaturePool::renewals(const Evaluator& evaluator, Index objective,
                                                std::vector<Descent*> borrowers) {
  const double crowding = std::max(1.0, kPointsPerPass / static_cast<double>(borrowers.size()));
  std::erase_if(borrowers, [objective](const Descent* descent) { return !descent->scalarisation.uses(objective); });
  if (borrowers.empty()) return {};
  const Index all = evaluator.shape().termCounts[objective];
  const Index least = std::min(all, sample_[objective]);
  const auto formedFor = [&](const Descent& descent, Index terms) {
    return std::make_shared<PooledHessian>(objective, descent.x, terms, descent.stream);
  };

  Hessians& known = hessians_[objective];
  if (!known.empty() && known.back()->terms < least && borrowers.front()->iteration >= kStepsBeforeEnlarging)
    known.clear();
  if (known.empty()) {
    // An objective's first Hessian has to serve the whole front, but matters most where that objective weighs most.
    const auto share = [objective](const Descent* descent) { return shareOf(*descent, objective); };
    return {formedFor(*std::ranges::max(borrowers, {}, share), least)};
  }

  std::vector<std::pair<double, const Descent*>> slowest;
  for (const Descent* descent : borrowers) {
    const BorrowedCurvature& model = *descent->cache.borrowed;
    if (!model.factor_ || model.wasCut_) continue;
    const double share = wastedShare(*descent) * shareOf(*descent, objective);
    model.factor_->parts[objective]->waste += share * crowding * static_cast<double>(totalTerms(descent->step.sizes));
    if (share > 0) slowest.emplace_back(share * std::log(slopeOf(*descent) / descent->tolerance), descent);
  }
  std::ranges::stable_sort(slowest, std::greater(), [](const auto& entry) { return entry.first; });

  const double refactoring = kTermsPerEntryOfFactor * std::pow(evaluator.dimension(), 2);
  Hessians fresh;
  for (const auto& [gain, descent] : slowest) {
    PooledHessian& used = *descent->cache.borrowed->factor_->parts[objective];
    const Index terms = used.owner == descent->stream ? std::clamp(2 * used.terms, least, all) : least;
    const double cost = evaluator.hessianCost(objective) * static_cast<double>(terms) + refactoring;
    if (used.waste < cost) continue;
    used.waste -= cost;
    fresh.push_back(formedFor(*descent, terms));
  }
  return fresh;
}

std::shared_ptr<PooledFactor> CurvaturePool::factorFor(const Vector& x, const Vector& weights,
                                                       const std::shared_ptr<PooledFactor>& current) {
  PooledFactor wanted{Hessians(hessians_.size()), weights};
  for (Index i = 0; i < weights.size(); ++i) {
    if (weights[i] != 0) wanted.parts[i] = nearest(i, x);
  }
  const auto fits = [&](const std::shared_ptr<PooledFactor>& factor) {
    return factor && factor->parts == wanted.parts && areAlike(factor->weights, weights, x.size());
  };
  if (fits(current)) return current;
  const auto found = std::ranges::find_if(factors_, fits);
  return found != factors_.end() ? *found : factors_.emplace_back(std::make_shared<PooledFactor>(std::move(wanted)));
}

void CurvaturePool::forgetOldest(Index dimension) {
  const auto keepLast = [](auto& items, Index most) {
    items.erase(items.begin(), items.end() - std::min(most, std::ssize(items)));
  };
  constexpr Index kMostPerObjective = 64;  // More would only make the nearest slower to find.
  const Index matrices = kMostPooledNumbers / (dimension * dimension);
  for (Hessians& list : hessians_)
    keepLast(list, std::clamp<Index>(matrices / std::ssize(hessians_), 2, kMostPerObjective));
  keepLast(factors_, dimension <= kLargestCheapFactor ? 0 : matrices);
}

}  // namespace smop
