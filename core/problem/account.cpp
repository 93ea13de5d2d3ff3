#include "core/problem/account.h"

namespace smop {

Account::Account(Execution execution, const Budget& budget, Accounting accounting)
    : execution_(std::move(execution)), budget_(budget), accounting_(accounting) {}

void Account::onTheClock(const std::function<void()>& task) {
  const auto stopClock = [this] {
    seconds_ = work().seconds;
    running_.reset();
  };
  running_.emplace();
  try {
    task();
  } catch (...) {
    stopClock();
    throw;
  }
  stopClock();
}

void Account::offTheClock(const std::function<void()>& task) {
  seconds_ = work().seconds;
  running_.reset();
  task();
  running_.emplace();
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

bool Account::hasSpentFev(double share) const {
  return budget_.fev > 0 && static_cast<double>(fev_) >= share * static_cast<double>(budget_.fev);
}

bool Account::hasSpentTime(double share) const {
  return budget_.seconds > 0 && work().seconds >= share * budget_.seconds;
}

}  // namespace smop
