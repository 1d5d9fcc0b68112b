#pragma once

#include "families/abundance/process.hpp"
#include "model/latent/first_size.hpp"

namespace rookery::abundance {

/// A model and its data, as far as they are known before any parameter has a value. With competition, every
/// population has the same times.
struct Layout {
  ProcessLayout process;
  /// For each population.
  std::vector<CountLayout> counts{};
  /// For each population whose first size is placed like a state.
  std::vector<std::optional<LatentFirstSize>> latent_firsts{};

  [[nodiscard]] const ErrorStructure& errors() const { return counts.front().errors; }
  [[nodiscard]] const LatentFirstSize* latent_first(std::size_t p) const {
    const std::optional<LatentFirstSize>& first = latent_firsts[p];
    return first ? &*first : nullptr;
  }
};

/// One population's growth, under the covariates and harvests of its table.
template <class T>
class FittedPopulation final : public StateSpace<T> {
 public:
  FittedPopulation(const Growth<T>& growth, const CountLayout& layout)
      : StateSpace<T>(layout), growth_(growth) {}

  [[nodiscard]] T expected_first() const override { return growth_.expected_first(); }
  [[nodiscard]] bool has_noisy_start() const override { return growth_.layout().depletion.has_value(); }
  [[nodiscard]] T expected_next(std::size_t t, const T& size, const Logged<T>& density) const override {
    return growth_.grown(t, size, density, this->series().covariates.row(t)) - this->series().harvest(t);
  }
  [[nodiscard]] std::size_t regulating_step(std::size_t t) const override {
    return growth_.regulating_step(t);
  }
  [[nodiscard]] const ProcessNoise<T>& noise(std::size_t t) const override { return growth_.regime(t).noise; }

 private:
  const Growth<T>& growth_;
};

}  // namespace rookery::abundance
