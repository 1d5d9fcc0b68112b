#pragma once

#include "math/autodiff/program.hpp"
#include "model/latent/first_size.hpp"

namespace rookery {

/// The arithmetic of one population's auxiliary particle filter. Particles are proposed, and picked as
/// parents, by look-ahead weights for all later counts (Vihola, Helske and Franks 2020). docs/algorithms.md
/// derives it.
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
    /// Gives log states, and their Newton decrement.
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

  /// `model_at` sets the population to the values that it is given, and returns it. `first` may be null.
  static FilterProgram record(
      const ParameterTable& table, std::size_t steps, const LatentFirstSize* first,
      const std::function<const StateSpace<Traced>&(std::span<const Traced>)>& model_at);

  /// Ever shorter moves keep a state from leaping to and fro across the size at which G reaches 0.
  static double reach_of_move(std::size_t number) { return 2 * std::pow(0.75, static_cast<double>(number)); }

  std::size_t steps;
  /// With catastrophes there is no one mode, and each state is proposed from its own counts alone.
  bool seeks_mode;
  /// Of the first size, if that is a parameter which the filter draws as a state.
  Slot first_size;
  Inputs inputs;
  Program program;
};

}  // namespace rookery
