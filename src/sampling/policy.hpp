#pragma once

#include "project/project.hpp"
#include "sampling/chain.hpp"
#include "sampling/exploration.hpp"
#include "sampling/runner.hpp"

namespace rookery {

/// All that the choice of a strategy rests on.
struct Situation {
  const Target& target;
  const SamplerSettings& settings;
  /// From 0.
  std::size_t attempt = 0;
  /// The fewest with which a particle filter may be tried; 0 if it may not.
  std::size_t particles = 0;
  /// What the pilot run measured, once it has been made.
  const Exploration* found = nullptr;
  /// That was along a ridge, where there are no gradients.
  bool follows_ridge = false;
};

struct Strategy {
  Pilot pilot;
  /// Why, in whole sentences.
  std::string reason;
  /// These rest on what the pilot found, unless that is a warm-up by NUTS.
  MoveSet moves{};
  std::string proposals{};
  std::size_t burn_in = 0;
  std::size_t thin = 1;
};

/// Chooses among the ways of sampling that a target offers. It is asked before the pilot run, and after it.
Strategy choose_strategy(const Situation& situation);

}  // namespace rookery
