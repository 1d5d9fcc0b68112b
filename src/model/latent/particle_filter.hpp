#pragma once

#include "math/autodiff/replay.hpp"
#include "math/resampling.hpp"
#include "model/latent/filter_program.hpp"

namespace rookery {

/// Integrates one population's states out, without bias, for a set of parameter values in each lane.
/// Particles are sorted before they are resampled and take their noise from a shifted lattice (Gerber and
/// Chopin 2015), so that dozens do the work of hundreds.
class ParticleFilter {
 public:
  static constexpr std::size_t fewest_particles = 8;
  static constexpr std::size_t most_particles = 1024;

  /// `program` must outlive it. `particles` is a power of two.
  ParticleFilter(const FilterProgram& program, std::size_t particles);

  /// The log of an estimate of p(counts | values), which is not finite where that is 0. `uniforms` has a
  /// stream for each of the lanes in use.
  Lanes run(std::span<const Lanes> values, std::span<Uniforms> uniforms, bool keeps_paths);
  /// After a run that kept paths and was possible in that lane: one particle's line, picked by its weight.
  void write_path(std::size_t lane, Uniforms& uniforms, std::span<double> states) const;

 private:
  /// A particle as it was made.
  struct Ancestor {
    Lanes state;
    Lanes parent_key;
    Lanes key;
    Lanes weight;
  };

  void fit_proposals();
  void make_particles(std::size_t t, std::span<const Lanes> parents, const Lanes& shift, bool keeps_paths);

  const FilterProgram& program_;
  Replay replay_;
  Resampler resampler_;
  std::vector<double> lattice_;
  std::vector<Particle> particles_;
  std::vector<Lanes> moved_;
  /// All the particles of one step, then those of the next.
  std::vector<Ancestor> ancestors_;
};

}  // namespace rookery
