#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "sampling/control.hpp"

namespace rookery {

/// A stop token that follows another, and is also stopped after some seconds. It puts a time limit on work
/// that only looks at a token.
class TimedStop {
 public:
  TimedStop(const std::stop_token& followed, double seconds) : follow_(followed, Halt{source_}) {
    constexpr double longest_wait = 1e8;
    if (seconds <= 0) source_.request_stop();
    if (!(seconds > 0 && seconds < longest_wait)) return;
    timer_ = std::jthread([this, seconds](const std::stop_token& cancelled) {
      std::mutex guard;
      std::unique_lock lock(guard);
      std::condition_variable_any().wait_for(lock, cancelled, std::chrono::duration<double>(seconds),
                                             [] { return false; });
      if (!cancelled.stop_requested()) source_.request_stop();
    });
  }

  /// `control` with this token.
  [[nodiscard]] Control over(Control control) const {
    control.stop = source_.get_token();
    return control;
  }

 private:
  struct Halt {
    std::stop_source source;
    void operator()() const { source.request_stop(); }
  };

  std::stop_source source_;
  std::stop_callback<Halt> follow_;
  std::jthread timer_;
};

}  // namespace rookery
