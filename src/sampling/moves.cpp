#include "sampling/moves.hpp"

namespace rookery {

namespace {

/// A scale whose log is uniform over that range below `greatest`, for a move with no tuning of its own.
double random_scale(Random& random, double greatest, double log_range) {
  return greatest * exp(-log_range * random.uniform());
}

}  // namespace

double walk_scale(std::size_t dimension) {
  return 2.38 / sqrt(static_cast<double>(std::max<std::size_t>(1, dimension)));
}

MetropolisMoves::MetropolisMoves(const Target& target)
    : coordinates_(target.coordinates()),
      evaluator_(target.evaluator()),
      candidates_(0, coordinates_.dimension()),
      noise_(coordinates_.dimension()) {}

Walker MetropolisMoves::walker_at(Values position) {
  return {{position.begin(), position.end()}, evaluator_->density(position)};
}

std::vector<Walker> MetropolisMoves::walkers_at(const Matrix& positions) {
  std::vector<Density> densities(positions.rows());
  evaluator_->densities(positions, densities);
  std::vector<Walker> walkers(densities.size());
  for (std::size_t i = 0; i < walkers.size(); ++i)
    walkers[i] = {{positions.row(i).begin(), positions.row(i).end()}, densities[i]};
  return walkers;
}

void MetropolisMoves::make_room(std::size_t candidates) {
  if (candidates <= candidates_.rows()) return;
  candidates_.make_room(candidates);
  densities_.resize(candidates);
  log_terms_.resize(candidates);
}

bool MetropolisMoves::decide(BatchMember member, std::size_t row, double log_correction) {
  const Density density = densities_[row];
  if (density.total == impossible) return false;
  Walker& walker = *member.walker;
  const double gain = inverse_temperature_ * (density.total - walker.density.total) +
                      (1 - inverse_temperature_) * (density.base - walker.density.base);
  if (!member.buffer->random.accepts(gain + log_correction)) return false;
  std::ranges::copy(candidates_.row(row), walker.position.begin());
  walker.density = density;
  return true;
}

int MetropolisMoves::try_once(LaneBatch batch, const auto& propose) {
  make_room(batch.size());
  proposers_.clear();
  for (const BatchMember member : batch) {
    const std::size_t row = proposers_.size();
    std::ranges::copy(member.walker->position, candidates_.row(row).begin());
    log_terms_[row] = propose(member.buffer->random, candidates_.row(row));
    if (log_terms_[row] != impossible) proposers_.push_back(member);
  }
  evaluator_->densities(candidates_, std::span(densities_).first(proposers_.size()));
  int accepted = 0;
  for (std::size_t row = 0; row < proposers_.size(); ++row)
    accepted += decide(proposers_[row], row, log_terms_[row]) ? 1 : 0;
  return accepted;
}

int MetropolisMoves::try_in_turn(LaneBatch batch, int tries, bool are_evaluated, const auto& propose,
                                 const auto& log_proposal) {
  const auto each = static_cast<std::size_t>(tries);
  make_room(batch.size() * each);
  for (std::size_t row = 0; row < batch.size() * each; ++row) {
    const BatchMember member = batch[row / each];
    std::ranges::copy(member.walker->position, candidates_.row(row).begin());
    log_terms_[row] = propose(*member.buffer, row);
  }
  if (!are_evaluated) evaluator_->densities(candidates_, std::span(densities_).first(batch.size() * each));
  int accepted = 0;
  for (std::size_t i = 0; i < batch.size() && each > 0; ++i) {
    double here = log_proposal(batch[i].walker->position);
    for (std::size_t row = i * each; row < (i + 1) * each; ++row) {
      if (!decide(batch[i], row, here - log_terms_[row])) continue;
      here = log_terms_[row];
      ++accepted;
    }
  }
  return accepted;
}

void MetropolisMoves::refill(ProposalBuffer& buffer, const Proposal& proposal) {
  buffer.proposals = proposal.draws(buffer.random, Lanes::width);
  buffer.log_proposals = proposal.log_densities(buffer.proposals);
  buffer.densities.resize(coordinates_.latents == 0 ? Lanes::width : 0);
  evaluator_->densities(buffer.proposals, buffer.densities);
  buffer.used = 0;
}

int MetropolisMoves::independence_step(LaneBatch batch, const Proposal& proposal, int tries) {
  if (coordinates_.parameters == 0) return tries * static_cast<int>(batch.size());
  const auto propose = [&](ProposalBuffer& buffer, std::size_t row) {
    if (buffer.used == buffer.proposals.rows()) refill(buffer, proposal);
    std::ranges::copy(buffer.proposals.row(buffer.used), candidates_.row(row).begin());
    if (!buffer.densities.empty()) densities_[row] = buffer.densities[buffer.used];
    return buffer.log_proposals[buffer.used++];
  };
  return try_in_turn(batch, tries, coordinates_.latents == 0, propose,
                     [&](Values position) { return proposal.log_density(position, noise_); });
}

int MetropolisMoves::walk(LaneBatch batch, const Gaussian& shape, double scale, double variety) {
  if (shape.dimension() == 0) return 0;
  return try_once(batch, [&](Random& random, std::span<double> point) {
    const std::span<double> noise = std::span(noise_).first(shape.dimension());
    random.fill_normal(noise);
    shape.add_step(noise, scale * (1 + variety * (2 * random.uniform() - 1)), point);
    return 0.0;
  });
}

int MetropolisMoves::step_discrete(LaneBatch batch) {
  int accepted = 0;
  for (std::size_t i = 0; i < coordinates_.discrete; ++i) {
    accepted += try_once(batch, [&](Random& random, std::span<double> point) {
      const double scale = random_scale(random, 3, 4);
      point[i] += scale * random.normal();
      return 0.0;
    });
  }
  return accepted;
}

int MetropolisMoves::refresh_latents(LaneBatch batch) {
  const std::size_t latents = coordinates_.latents;
  if (latents == 0) return 0;
  return try_once(batch, [&](Random& random, std::span<double> point) {
    const auto length = std::min(
        latents, static_cast<std::size_t>(std::pow(static_cast<double>(2 * latents), random.uniform())));
    // A run may hang over either end, so that the first and last states move as often as the others.
    const std::size_t end = random.index(latents + length - 1) + 1;
    const double beta = std::min(1.0, random_scale(random, 2, 3));
    const double kept = sqrt(1 - square(beta));
    double log_correction = 0;
    for (double& z : point.last(latents).first(std::min(end, latents)).subspan(end - std::min(end, length))) {
      log_correction -= 0.5 * square(z);
      z = kept * z + beta * random.normal();
      log_correction += 0.5 * square(z);
    }
    return log_correction;
  });
}

int MetropolisMoves::redraw_latents(LaneBatch batch, int tries) {
  if (coordinates_.latents == 0) return tries * static_cast<int>(batch.size());
  const auto log_proposal = [&](Values position) {
    double total = 0;
    for (const double z : position.last(coordinates_.latents)) total -= 0.5 * square(z);
    return total;
  };
  const auto propose = [&](ProposalBuffer& buffer, std::size_t row) {
    buffer.random.fill_normal(candidates_.row(row).last(coordinates_.latents));
    return log_proposal(candidates_.row(row));
  };
  return try_in_turn(batch, tries, false, propose, log_proposal);
}

int MetropolisMoves::move_between_modes(LaneBatch batch, const Jumps& jumps) {
  int accepted = 0;
  for (int i = 0; i < jumps.tries; ++i) accepted += try_once(batch, jumps.propose);
  for (std::size_t i = 0; i < coordinates_.own_moves; ++i)
    accepted += try_once(
        batch, [&](Random& random, std::span<double> point) { return evaluator_->propose(random, point); });
  return accepted;
}

void in_lane_batches(std::span<Walker> walkers, ProposalBuffer& buffer, const Deadline& deadline,
                     const std::function<void(LaneBatch)>& move) {
  std::vector<BatchMember> batch;
  for (std::size_t i = 0; i < walkers.size(); ++i) {
    batch.push_back({&walkers[i], &buffer});
    if (batch.size() < Lanes::width && i + 1 < walkers.size()) continue;
    if (deadline.passed()) return;
    move(batch);
    batch.clear();
  }
}

}  // namespace rookery
