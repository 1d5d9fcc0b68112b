#pragma once

#include "math/random.hpp"

namespace rookery {

/// Append new purposes: the numbers decide what a seed gives.
enum class Purpose : std::uint64_t {
  process,
  environment,
  covariates,
  demography,
  rounding,
  count,
  released,
  move,
  ceiling,
  survey,
  take,
  effect,
  past
};

/// The random numbers of one projected path. Each step, purpose and index has a stream of its own, so
/// scenarios stay paired however many numbers each of them draws.
class PathRandom {
 public:
  PathRandom(std::uint64_t seed, std::size_t path) : key_(stream_key(seed, Stream::projection, path)) {}
  /// Draws everything from that one stream, for a path that is compared with none. It must outlive this.
  explicit PathRandom(Random& only) : only_(&only) {}

  void go_to(std::size_t step) { step_ = step; }
  /// Until it is called with 0, the streams are those of that site alone. The covariates' stays common to
  /// all.
  void turn_to_site(std::size_t site) { site_ = site; }
  /// It starts anew at every call, and the one from the call before is lost.
  Random& of(Purpose purpose, std::uint64_t index = 0) { return at(step_, purpose, index); }
  /// The same in every step.
  Random& lasting(Purpose purpose, std::uint64_t index) { return at(0, purpose, index); }

 private:
  Random& at(std::uint64_t step, Purpose purpose, std::uint64_t index) {
    if (only_ != nullptr) return *only_;
    own_.restart(scrambled(key_ + (step << 8U) + static_cast<std::uint64_t>(purpose)) + index +
                 (purpose == Purpose::covariates ? 0 : site_ << 32U));
    return own_;
  }

  std::uint64_t key_ = 0;
  std::uint64_t step_ = 0;
  std::uint64_t site_ = 0;
  Random* only_ = nullptr;
  Random own_;
};

}  // namespace rookery
