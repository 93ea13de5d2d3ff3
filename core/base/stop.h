#pragma once

#include <atomic>
#include <functional>
#include <memory>

// Apple's standard library has neither std::stop_token nor std::jthread.
namespace smop {

/// Says whether work is to stop. Any thread may ask, and often. By default the answer is always no.
class StopToken {
 public:
  StopToken() = default;
  explicit StopToken(std::function<bool()> isRequested)
      : isRequested_(std::make_shared<const std::function<bool()>>(std::move(isRequested))) {}
  /// From a std::stop_token, where there is one.
  template <typename Standard>
    requires requires(const Standard& token) { token.stop_requested(); }
  StopToken(Standard token)  // NOLINT(google-explicit-constructor): it stands in for one.
      : StopToken(std::function([token] { return token.stop_requested(); })) {}

  bool isRequested() const { return isRequested_ && (*isRequested_)(); }

 private:
  std::shared_ptr<const std::function<bool()>> isRequested_;
};

class StopSource {
 public:
  void request() const { *isRequested_ = true; }
  StopToken token() const {
    return StopToken([flag = isRequested_] { return flag->load(); });
  }

 private:
  std::shared_ptr<std::atomic<bool>> isRequested_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace smop
