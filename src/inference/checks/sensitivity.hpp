#pragma once

#include "math/prior.hpp"
#include "math/statistics.hpp"

namespace rookery {

enum class Source { data, both, prior, conflict, other_priors };

constexpr auto names_of(Source /*tag*/) {
  return std::to_array<Named<Source>>(
      {{Source::data, "data", "is set by your data"},
       {Source::both, "both", "is shaped by both its prior and your data"},
       {Source::prior, "prior", "is set by its prior, not by your data"},
       {Source::conflict, "conflict", "is pushed by your data to where its prior says it can hardly be"},
       {Source::other_priors, "other_priors",
        "is shaped by your data and by the priors of other parameters"}});
}

/// How much one parameter's posterior owes to its prior.
struct Sensitivity {
  /// The area that prior and posterior densities share: 1 if the data taught nothing.
  double overlap = no_value;
  /// How far the posterior moves when the parameter's prior, or the likelihood, is raised to a power near 1
  /// (Kallioinen, Paananen, Bürkner and Vehtari 2023). They take 0.05 and more as notable.
  double to_prior = no_value;
  double to_likelihood = no_value;
  Source source = Source::both;
  /// The same when all the priors are raised together, which shows those that act through other parameters.
  double to_all_priors = no_value;
};

/// The last two hold each draw's whole log-likelihood and, unless it is empty, its whole log prior.
Sensitivity sensitivity_of(const Prior& prior, Values draws, Values log_likelihoods,
                           Values whole_log_priors = {});

}  // namespace rookery
