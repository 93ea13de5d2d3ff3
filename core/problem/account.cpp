#include "core/problem/account.h"

#include "core/base/errors.h"

namespace smop {

Account::Account(Execution execution, const Budget& budget, Accounting accounting)
    : unlimited_(std::move(execution)),
      execution_(unlimited_),
      whole_(budget),
      budget_(budget),
      accounting_(accounting) {}

void Account::stopClock() {
  seconds_ = work().seconds;
  running_.reset();
  execution_ = unlimited_;
}

void Account::onTheClock(const std::function<void()>& task) {
  running_.emplace();
  allow(1);
  try {
    task();
  } catch (...) {
    stopClock();
    throw;
  }
  stopClock();
}

void Account::inOvertime(double seconds, const std::function<void()>& task) {
  const Execution usual = std::exchange(unlimited_, unlimited_.unstoppable().within(seconds));
  isInOvertime_ = true;
  const auto end = [&] {
    execution_ = unlimited_ = usual;
    isInOvertime_ = false;
  };
  try {
    onTheClock(task);
  } catch (...) {
    end();
    throw;
  }
  end();
}

void Account::offTheClock(const std::function<void()>& task) {
  stopClock();
  task();
  running_.emplace();
  allow(share_);
}

void Account::allow(double share) {
  share_ = share;
  const bool hasDeadline = budget_.seconds > 0 && accounting_ == Accounting::AsEvaluated && !isInOvertime_;
  execution_ = hasDeadline ? unlimited_.within(share * budget_.seconds - work().seconds) : unlimited_;
}

void Account::reserve(double share) {
  if (accounting_ == Accounting::AsPublished) return;
  budget_ = {whole_.fev - static_cast<std::int64_t>(share * static_cast<double>(whole_.fev)),
             (1 - share) * whole_.seconds};
}

std::int64_t Account::fevLeft() const {
  if (budget_.fev == 0 || accounting_ == Accounting::AsPublished) return std::numeric_limits<std::int64_t>::max();
  return std::max<std::int64_t>(0, static_cast<std::int64_t>(share_ * static_cast<double>(budget_.fev)) - fev_);
}

void Account::require(std::int64_t terms) const {
  execution_.throwIfStopped();
  if (terms > fevLeft()) throw LimitReached(false);
}

void Account::overdraw(std::int64_t terms) {
  if (terms > fevLeft()) budget_.fev = fev_ + terms;
}

void Account::count(Accounting accounting, const Work& work) {
  if (accounting != accounting_) return;
  fev_ += work.fev;
  gradients_ += work.gradients;
  hessians_ += work.hessians;
}

void Account::enter(Phase phase) {
  closed_ = fevByPhase();
  phase_ = phase;
}

FevByPhase Account::fevByPhase() const {
  FevByPhase all = closed_;
  all[phase_] += fev_ - std::reduce(closed_.counts.begin(), closed_.counts.end());
  return all;
}

Work Account::work() const { return {fev_, gradients_, hessians_, seconds_ + (running_ ? running_->seconds() : 0)}; }

bool Account::hasSpentFev() const { return budget_.fev > 0 && fev_ >= budget_.fev; }

bool Account::hasSpentTime() const { return budget_.seconds > 0 && work().seconds >= budget_.seconds; }

}  // namespace smop
