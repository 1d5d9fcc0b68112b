#pragma once

#include <chrono>
#include <functional>
#include <stop_token>
#include <string>

#include "math/matrix.hpp"

namespace rookery {

struct Progress {
  std::string activity;
  /// Of the work now foreseen, which can grow.
  double fraction = 0;
  /// NaN while unknown.
  double seconds_left = 0;
  /// A thinned trace of the reported parameters for each chain; empty during warm-up.
  std::vector<Matrix> traces{};
};

/// How a caller steers long work. None of it changes the numbers of a run that ends by itself.
struct Control {
  /// 0 for one on each core.
  unsigned threads = 0;
  std::stop_token stop{};
  /// Called on the thread that started the work.
  std::function<void(const Progress&)> on_progress{};

  void tell(const Progress& progress) const {
    if (on_progress) on_progress(progress);
  }
};

/// Tells loops when to give up.
class Deadline {
 public:
  Deadline(std::stop_token stop, double seconds) : stop_(std::move(stop)), seconds_(seconds) {}

  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] double remaining() const { return seconds_ - elapsed(); }
  [[nodiscard]] bool stopped() const { return stop_.stop_requested(); }
  [[nodiscard]] bool passed() const { return stopped() || remaining() <= 0; }

 private:
  using Clock = std::chrono::steady_clock;

  std::stop_token stop_;
  double seconds_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace rookery
