#pragma once

#include <optional>

#include "math/autodiff/program.hpp"
#include "model/latent/first_size.hpp"

namespace rookery::abundance {

/// The arithmetic of one population's particle filter. Particles are proposed, and picked as parents, with an
/// eye on all later counts (Vihola, Helske and Franks 2020).
struct FilterProgram {
  /// A step's section takes so many particles, which keeps the processor busy while each waits for its last
  /// result.
  static constexpr std::size_t group = 4;

  /// The first three are run only if it `seeks_mode`. Each step then has a section that gives the members of
  /// a `Particle` for a group, whose key is the next ln G; and after all those, one that gives the group's
  /// states.
  enum Section : std::uint8_t {
    /// Gives log states.
    first_move,
    /// Gives log states, and their restlessness.
    further_move,
    /// Gives the inputs from `proposals` on.
    fit_proposals,
    first_step
  };

  /// Where the inputs are. The first is left at 0, and the model's values follow it.
  struct Inputs {
    Inputs(std::size_t values, std::size_t steps);

    /// For each of a group: its parent's key, and a uniform less 1, or else the uniform itself.
    std::size_t parents, uniforms;
    /// How far a state may move, and whether the mode was found.
    std::size_t reach, settled;
    std::size_t log_states, proposals, end;
  };

  /// Nothing if the recording is too long. `first` may be null.
  static std::optional<FilterProgram> record(const PopulationLayout& blueprint, const ParameterTable& table,
                                             const LatentFirstSize* first);

  /// Ever shorter moves keep a state from leaping to and fro across the size at which G reaches 0.
  static double reach_of_move(std::size_t number) { return 2 * std::pow(0.75, static_cast<double>(number)); }

  std::size_t steps;
  /// With catastrophes there is no one mode, and each state is proposed from its own counts alone.
  bool seeks_mode;
  Inputs inputs;
  Program program;
};

}  // namespace rookery::abundance
