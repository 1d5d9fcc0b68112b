#include "model/latent/particle_filter.hpp"

namespace rookery {
namespace {

/// The step that spreads (i, i × step mod count) most evenly: that with the least continued fraction.
std::size_t lattice_step(std::size_t count) {
  std::pair best{count, count};
  for (std::size_t step = 1; step < count / 2; step += 2) {
    std::size_t terms = 0;
    for (std::size_t a = count, b = step; b > 0; a = std::exchange(b, a % b)) terms += a / b;
    best = std::min(best, {terms, step});
  }
  return best.second;
}

Lanes next_of(std::span<Uniforms> uniforms) {
  Lanes next = 0.5;
  for (std::size_t lane = 0; lane < uniforms.size(); ++lane) next[lane] = uniforms[lane].next();
  return next;
}

}  // namespace

ParticleFilter::ParticleFilter(const FilterProgram& program, std::size_t particles)
    : program_(program),
      replay_(program.program),
      resampler_(particles),
      particles_(particles),
      moved_(program.steps + 1) {
  const std::size_t step = lattice_step(particles);
  for (std::size_t i = 0; i < particles; ++i)
    lattice_.push_back(static_cast<double>(i * step % particles) / static_cast<double>(particles));
}

Lanes ParticleFilter::run(std::span<const Lanes> values, std::span<Uniforms> uniforms, bool keeps_paths) {
  std::ranges::copy(values, replay_.inputs().begin() + 1);
  replay_.run_prologue();
  if (program_.seeks_mode) fit_proposals();
  if (keeps_paths) ancestors_.resize(program_.steps * particles_.size());
  Lanes total = 0.0;
  std::span<const Lanes> parents;
  for (std::size_t t = 0; t < program_.steps; ++t) {
    if (t > 0) parents = resampler_.draw(particles_, next_of(uniforms));
    make_particles(t, parents, next_of(uniforms), keeps_paths);
    total += resampler_.settle(particles_);
    for (std::size_t i = 0; keeps_paths && i < particles_.size(); ++i) {
      ancestors_[t * particles_.size() + i].key = particles_[i].key;
      ancestors_[t * particles_.size() + i].weight = particles_[i].weight;
    }
  }
  return total;
}

// A lane that has settled stays as it is, so that its result does not depend on how long the others take.
void ParticleFilter::fit_proposals() {
  constexpr double near_enough = 1;
  const std::size_t most_moves = particles_.size() > fewest_particles ? 7 : 5;
  const std::span<Lanes> inputs = replay_.inputs();
  const FilterProgram::Inputs& at = program_.inputs;
  const std::span<Lanes> log_states = inputs.subspan(at.log_states, program_.steps);
  Lanes& settled = inputs[at.settled] = 0.0;
  replay_.run(FilterProgram::first_move, log_states);
  for (std::size_t move = 1; move < most_moves && sum(settled) < Lanes::width; ++move) {
    inputs[at.reach] = FilterProgram::reach_of_move(move);
    replay_.run(FilterProgram::further_move, moved_);
    for (std::size_t t = 0; t < log_states.size(); ++t)
      log_states[t] = where_positive(settled, log_states[t], moved_[t]);
    settled = where_positive(linear(moved_.back(), -1, near_enough), 1.0, settled);
  }
  replay_.run(FilterProgram::fit_proposals, inputs.subspan(at.proposals, at.end - at.proposals));
}

void ParticleFilter::make_particles(std::size_t t, std::span<const Lanes> parents, const Lanes& shift,
                                    bool keeps_paths) {
  constexpr std::size_t group = FilterProgram::group;
  static_assert(sizeof(Particle) == 3 * sizeof(Lanes));
  const std::span<Lanes> inputs = replay_.inputs();
  for (std::size_t first = 0; first < particles_.size(); first += group) {
    for (std::size_t i = 0; i < group; ++i) {
      if (t > 0) inputs[program_.inputs.parents + i] = parents[first + i];
      inputs[program_.inputs.uniforms + i] = linear(shift, 1, lattice_[first + i] - 1);
    }
    replay_.run(FilterProgram::first_step + t, {reinterpret_cast<Lanes*>(&particles_[first]), 3 * group});
    if (!keeps_paths) continue;
    std::array<Lanes, group> states;
    replay_.run(FilterProgram::first_step + program_.steps + t, states);
    for (std::size_t i = 0; i < group; ++i) {
      Ancestor& ancestor = ancestors_[t * particles_.size() + first + i];
      ancestor.state = states.at(i);
      ancestor.parent_key = inputs[program_.inputs.parents + i];
    }
  }
}

// A parent is known by its key. Those that share one are told apart by weight, as are all of the last step.
void ParticleFilter::write_path(std::size_t lane, Uniforms& uniforms, std::span<double> states) const {
  double key = 0;
  for (std::size_t t = states.size(); t-- > 0;) {
    const std::span<const Ancestor> all =
        std::span(ancestors_).subspan(t * particles_.size(), particles_.size());
    const Ancestor* chosen = &all.front();
    double total = 0;
    for (const Ancestor& one : all) {
      if (one.key[lane] != key) continue;
      total += one.weight[lane];
      if (uniforms.next() * total <= one.weight[lane]) chosen = &one;
    }
    states[t] = chosen->state[lane];
    key = chosen->parent_key[lane];
  }
}

}  // namespace rookery
