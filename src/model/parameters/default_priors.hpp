#pragma once

#include "families/abundance/layout.hpp"

namespace rookery::abundance {

/// One population's parameters, with default priors scaled to its data.
class DefaultPriors {
 public:
  DefaultPriors(const PopulationLayout& population, const Entries& entries, const Dataset& data);

  [[nodiscard]] const DataScale& scale() const { return scale_; }
  /// `crowd` is the largest density that has regulated it.
  [[nodiscard]] std::vector<ParameterInfo> growth(double crowd) const;
  [[nodiscard]] ParameterInfo covariate_effect(const std::string& name, std::size_t column) const;
  [[nodiscard]] std::vector<ParameterInfo> process() const;
  /// For a survey whose counts are `ratio` times the main one's.
  [[nodiscard]] std::vector<ParameterInfo> observation(double ratio) const;
  [[nodiscard]] ParameterInfo first_size() const;
  [[nodiscard]] ParameterInfo depletion() const;
  [[nodiscard]] ParameterInfo change_time(std::size_t number) const;

 private:
  [[nodiscard]] ParameterInfo catchability(double ratio) const;
  [[nodiscard]] PriorSpec observation_prior(double ratio) const;

  const ErrorStructure& structure_;
  const Series& series_;
  double typical_count_ = 1;
  double largest_count_ = 1;
  DataScale scale_;
};

}  // namespace rookery::abundance
