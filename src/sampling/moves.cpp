#include "sampling/moves.hpp"

namespace rookery {

double walk_scale(std::size_t dimension) {
  return 2.38 / sqrt(static_cast<double>(std::max<std::size_t>(1, dimension)));
}

Mover::Mover(const Target& target, Random random)
    : coordinates_(target.coordinates()),
      evaluator_(target.evaluator()),
      random_(random),
      candidate_(coordinates_.dimension()),
      noise_(coordinates_.dimension()) {}

Walker Mover::walker_at(Values position) {
  return {{position.begin(), position.end()}, evaluator_->density(position)};
}

bool Mover::decide(Walker& walker, double log_correction) {
  const Density density = evaluator_->density(candidate_);
  if (density.total == impossible) return false;
  const double gain =
      heat_ * (density.total - walker.density.total) + (1 - heat_) * (density.base - walker.density.base);
  if (!random_.accepts(gain + log_correction)) return false;
  walker.position.swap(candidate_);
  walker.density = density;
  return true;
}

int Mover::jump(Walker& walker, const Mixture& proposal, int tries) {
  if (coordinates_.parameters == 0) return tries;
  double here = proposal.log_density(walker.position);
  int accepted = 0;
  for (int i = 0; i < tries; ++i) {
    candidate_ = walker.position;
    proposal.draw(random_, std::span(noise_).first(coordinates_.parameters), candidate_);
    const double there = proposal.log_density(candidate_);
    if (!decide(walker, here - there)) continue;
    here = there;
    ++accepted;
  }
  return accepted;
}

bool Mover::walk(Walker& walker, const Ellipsoid& shape, double scale) {
  if (shape.dimension() == 0) return false;
  const std::span<double> noise = std::span(noise_).first(shape.dimension());
  for (double& value : noise) value = random_.normal();
  candidate_ = walker.position;
  shape.add_step(noise, scale, candidate_);
  return decide(walker, 0);
}

void Mover::walk_locally(Walker& walker, const Mixture& shapes) {
  // The component is picked without regard to the position, which keeps the proposal symmetric.
  const Ellipsoid& shape = shapes.pick(random_);
  walk(walker, shape, walk_scale(shapes.dimension()) * (0.05 + 1.3 * square(random_.uniform())));
}

void Mover::nudge_discrete(Walker& walker) {
  for (std::size_t i = 0; i < coordinates_.discrete; ++i) {
    candidate_ = walker.position;
    const double scale = 3 * exp(-4 * random_.uniform());
    candidate_[i] += scale * random_.normal();
    decide(walker, 0);
  }
}

void Mover::refresh_latents(Walker& walker) {
  const std::size_t latents = coordinates_.latents;
  if (latents == 0) return;
  const auto length = std::min(
      latents, static_cast<std::size_t>(std::pow(static_cast<double>(2 * latents), random_.uniform())));
  // A run may hang over either end, so that the first and last states move as often as the others.
  const std::size_t end = random_.index(latents + length - 1) + 1;
  move_latents(walker, end - std::min(end, length), std::min(end, latents),
               std::min(1.0, 2 * exp(-3 * random_.uniform())));
}

bool Mover::redraw_latents(Walker& walker) {
  return coordinates_.latents == 0 || move_latents(walker, 0, coordinates_.latents, 1);
}

void Mover::move_between_modes(Walker& walker) {
  for (std::size_t i = 0; i < coordinates_.own_moves; ++i) {
    candidate_ = walker.position;
    if (const double log_correction = evaluator_->propose(random_, candidate_); log_correction != impossible)
      decide(walker, log_correction);
  }
}

bool Mover::move_latents(Walker& walker, std::size_t first, std::size_t end, double boldness) {
  const double kept = sqrt(1 - square(boldness));
  candidate_ = walker.position;
  double log_correction = 0;
  for (std::size_t i = first; i < end; ++i) {
    double& z = candidate_[coordinates_.parameters + i];
    log_correction -= 0.5 * square(z);
    z = kept * z + boldness * random_.normal();
    log_correction += 0.5 * square(z);
  }
  return decide(walker, log_correction);
}

}  // namespace rookery
