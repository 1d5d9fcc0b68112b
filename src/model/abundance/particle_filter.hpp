#pragma once

#include "model/abundance/state_mode.hpp"

namespace rookery::abundance {

/// Integrates one population's states out, without bias. Particles are proposed, and picked as parents, with
/// an eye on all later counts (Vihola, Helske and Franks 2020). They are sorted before they are resampled and
/// take their noise from a shifted lattice (Gerber and Chopin 2015), so that dozens do the work of hundreds.
class ParticleFilter {
 public:
  static constexpr std::size_t most_particles = 1024;

  /// `first` may be null; both must outlive it. `particles` is a power of two, and at least a set of lanes.
  ParticleFilter(const Blueprint& blueprint, const GuidedFirstSize* first, std::size_t particles);

  /// The log of an estimate of p(counts | values). The two spans hold the same values.
  double run(Values values, std::span<const Lanes> in_lanes, Uniforms& uniforms);
  /// After a run that was possible: the states of one particle's line, picked by its weight.
  void write_path(Uniforms& uniforms, std::span<double> states) const;

 private:
  /// Standard logistic noise for a set of lanes, and one over its density.
  struct Noise {
    Lanes value;
    Lanes rarity;
  };

  [[nodiscard]] Noise noise_for(std::size_t block, double shift) const;
  void start(Values values, const StepApproximation& step, double shift);
  /// Works out G from the states at t, and favours the particles that suit the next step.
  void look_ahead(std::size_t t, const StepApproximation& next);
  void advance(std::size_t t, const StepApproximation& step, Uniforms& uniforms);
  /// Draws a block's states at t about what is expected, and weighs them.
  void perturb(std::size_t t, std::size_t block, const Logged<Lanes>& expected, const StepApproximation& step,
               double shift);
  /// The same, with a catastrophe in the lanes where `struck` is positive.
  void perturb_or_strike(std::size_t t, std::size_t block, const Logged<Lanes>& expected,
                         const StepApproximation& step, const Lanes& struck, double shift);
  void score_counts(std::size_t t, std::size_t block);
  /// Scales the weights, and returns the log of their mean.
  double settle_weights();
  void resample(std::size_t t, double offset);

  [[nodiscard]] Lanes& sizes(std::size_t t, std::size_t block) { return sizes_[t * blocks_ + block]; }
  [[nodiscard]] double size_of(std::size_t t, std::size_t particle) const {
    return sizes_[t * blocks_ + particle / Lanes::width][particle % Lanes::width];
  }
  [[nodiscard]] double weight_of(std::size_t particle) const {
    return weights_[particle / Lanes::width][particle % Lanes::width];
  }
  [[nodiscard]] std::size_t parent_of(std::size_t t, std::size_t particle) const {
    return static_cast<std::size_t>(parents_[t * particles_ + particle]);
  }

  const Series& series_;
  const Structure& structure_;
  const GuidedFirstSize* first_;
  std::size_t particles_;
  std::size_t blocks_;
  Dynamics<double> plain_;
  Dynamics<Lanes> dynamics_;
  StateMode mode_;
  std::vector<Logged<Lanes>> counts_;
  std::vector<Lanes> lattice_;
  /// Positive in the even lanes, and in the odd ones.
  std::array<Lanes, 2> alternate_;

  std::vector<Lanes> sizes_;
  /// Of the step at hand: the log states, the G that each leads to, and the log of how it was favoured.
  std::vector<Lanes> log_sizes_;
  std::vector<Logged<Lanes>> expected_;
  std::vector<Lanes> log_favours_;
  /// Of each particle at each step but the first.
  std::vector<std::int32_t> parents_;
  /// A weight is the product of a plain part and of one kept as a log, until they are settled.
  std::vector<Lanes> weights_;
  std::vector<Lanes> log_weights_;
  double total_weight_ = 0;
  std::vector<std::int32_t> keys_;
  std::vector<std::int32_t> order_;
  std::vector<std::int32_t> firsts_;
};

}  // namespace rookery::abundance
