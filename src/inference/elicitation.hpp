#pragma once

#include "project/parameter_entry.hpp"

/// Priors from the ways that people state what they believe. Each keeps the kind of distribution and its
/// `on`, and comes as near as that kind can: one with a single argument cannot meet two demands.
namespace rookery {

/// "Between these, with 95% belief". Bounds that would cut into the range are dropped.
PriorSpec prior_between(PriorSpec spec, Interval domain, Interval belief);

PriorSpec prior_with_moments(PriorSpec spec, Interval domain, double mean, double cv);

/// Moves a prior by `shift` times half its 95% range, and widens it by the factor `widening`; on the log
/// scale if it is positive. Its bounds stay.
PriorSpec prior_moved(const PriorSpec& spec, Interval domain, double shift, double widening);

/// The central 95%.
Interval belief_range(const Prior& prior);

}  // namespace rookery
