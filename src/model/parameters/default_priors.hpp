#pragma once

#include "model/observation/count_model.hpp"

namespace rookery {

/// What default priors are scaled to. Sizes are in the population's units: counts divided by a typical q.
struct DataScale {
  double first = 1;
  double last = 1;
  double largest = 1;
  double typical = 1;
  double steps = 1;
  /// The log SD of a size's prior: 1, or more if q is uncertain.
  double size_sdlog = 1;
  /// The root mean square of the change in the log count in one step.
  double variability = 0.2;
  /// The length of a step, if the times are calendar years; otherwise 1.
  double step_years = 1;

  [[nodiscard]] PriorSpec size_prior(double size) const { return lognormal_around(size, size_sdlog); }
};

/// The parameters of one series of counts, with default priors scaled to it.
class DefaultPriors {
 public:
  DefaultPriors(const CountLayout& counts, const Entries& entries, const Dataset& data);

  [[nodiscard]] const DataScale& scale() const { return scale_; }
  /// For a survey whose counts are `ratio` times the main one's.
  [[nodiscard]] std::vector<ParameterInfo> observation(double ratio) const;

 private:
  [[nodiscard]] ParameterInfo catchability(double ratio) const;
  [[nodiscard]] PriorSpec observation_prior(double ratio) const;

  const ErrorStructure& errors_;
  const Series& series_;
  double typical_count_ = 1;
  double largest_count_ = 1;
  /// How many catchabilities have the same guess at the size behind their default priors.
  double indices_ = 1;
  DataScale scale_;
};

/// Those of the process error and of catastrophes, for a population of about that size.
std::vector<ParameterInfo> noise_parameters(const ErrorStructure& errors, double typical_size,
                                            double step_years = 1);
/// `number` is from 1.
ParameterInfo change_time(const Timeline& timeline, std::size_t number);

}  // namespace rookery
