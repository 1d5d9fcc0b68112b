#pragma once

#include "model/process/path_random.hpp"
#include "project/scenario.hpp"

namespace rookery {

/// The share of its full rate that a rule allows at that estimate of the size.
double rule_ramp(const HarvestRule& rule, double estimate);

/// What a harvest control rule knows of one population along one path. It never sees the true size.
class RuleState {
 public:
  /// The rule must outlive it.
  RuleState(const HarvestRule& rule, std::size_t steps) : rule_(rule) { seen_.reserve(steps); }

  /// For the start of every step, whether or not the rule acts in it.
  void watch(double size, double harvestable) { seen_.push_back({size, harvestable}); }
  /// For the step that was watched last, which is that many after the rule's first.
  double take(int steps_since_first, PathRandom& random, std::uint64_t index);

 private:
  struct Sizes {
    double all, harvestable;
  };

  const HarvestRule& rule_;
  std::vector<Sizes> seen_;
  double quota_ = 0;
  double survey_sdlog_ = sqrt(log1p(square(rule_.survey_cv)));
  double take_sdlog_ = sqrt(log1p(square(rule_.take_cv)));
};

}  // namespace rookery
