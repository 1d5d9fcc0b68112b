#include "sampling/moves.hpp"

namespace rookery {

double walk_scale(std::size_t dimension) {
  return 2.38 / sqrt(static_cast<double>(std::max<std::size_t>(1, dimension)));
}

Mover::Mover(const Target& target)
    : coordinates_(target.coordinates()),
      evaluator_(target.evaluator()),
      candidates_(0, coordinates_.dimension()),
      noise_(coordinates_.dimension()) {}

Walker Mover::walker_at(Values position) {
  return {{position.begin(), position.end()}, evaluator_->density(position)};
}

std::vector<Walker> Mover::walkers_at(const Matrix& positions) {
  std::vector<Density> densities(positions.rows());
  evaluator_->densities(positions, densities);
  std::vector<Walker> walkers(densities.size());
  for (std::size_t i = 0; i < walkers.size(); ++i)
    walkers[i] = {{positions.row(i).begin(), positions.row(i).end()}, densities[i]};
  return walkers;
}

void Mover::make_room(std::size_t candidates) {
  if (candidates <= candidates_.rows()) return;
  candidates_.make_room(candidates);
  densities_.resize(candidates);
  log_terms_.resize(candidates);
}

bool Mover::decide(Member member, std::size_t row, double log_correction) {
  const Density density = densities_[row];
  if (density.total == impossible) return false;
  Walker& walker = *member.walker;
  const double gain =
      heat_ * (density.total - walker.density.total) + (1 - heat_) * (density.base - walker.density.base);
  if (!member.supply->random.accepts(gain + log_correction)) return false;
  std::ranges::copy(candidates_.row(row), walker.position.begin());
  walker.density = density;
  return true;
}

int Mover::attempt(Party party, const auto& propose) {
  make_room(party.size());
  proposers_.clear();
  for (const Member member : party) {
    const std::size_t row = proposers_.size();
    std::ranges::copy(member.walker->position, candidates_.row(row).begin());
    log_terms_[row] = propose(member.supply->random, candidates_.row(row));
    if (log_terms_[row] != impossible) proposers_.push_back(member);
  }
  evaluator_->densities(candidates_, std::span(densities_).first(proposers_.size()));
  int accepted = 0;
  for (std::size_t row = 0; row < proposers_.size(); ++row)
    accepted += decide(proposers_[row], row, log_terms_[row]) ? 1 : 0;
  return accepted;
}

int Mover::attempt_in_turn(Party party, int tries, bool are_evaluated, const auto& offer,
                           const auto& log_offer) {
  const auto each = static_cast<std::size_t>(tries);
  make_room(party.size() * each);
  for (std::size_t row = 0; row < party.size() * each; ++row) {
    const Member member = party[row / each];
    std::ranges::copy(member.walker->position, candidates_.row(row).begin());
    log_terms_[row] = offer(*member.supply, row);
  }
  if (!are_evaluated) evaluator_->densities(candidates_, std::span(densities_).first(party.size() * each));
  int accepted = 0;
  for (std::size_t i = 0; i < party.size() && each > 0; ++i) {
    double here = log_offer(party[i].walker->position);
    for (std::size_t row = i * each; row < (i + 1) * each; ++row) {
      if (!decide(party[i], row, here - log_terms_[row])) continue;
      here = log_terms_[row];
      ++accepted;
    }
  }
  return accepted;
}

void Mover::restock(Supply& supply, const Proposal& proposal) {
  supply.offers = proposal.draws(supply.random, Lanes::width);
  supply.log_offers = proposal.log_densities(supply.offers);
  supply.densities.resize(coordinates_.latents == 0 ? Lanes::width : 0);
  evaluator_->densities(supply.offers, supply.densities);
  supply.used = 0;
}

int Mover::jump(Party party, const Proposal& proposal, int tries) {
  if (coordinates_.parameters == 0) return tries * static_cast<int>(party.size());
  const auto offer = [&](Supply& supply, std::size_t row) {
    if (supply.used == supply.offers.rows()) restock(supply, proposal);
    std::ranges::copy(supply.offers.row(supply.used), candidates_.row(row).begin());
    if (!supply.densities.empty()) densities_[row] = supply.densities[supply.used];
    return supply.log_offers[supply.used++];
  };
  return attempt_in_turn(party, tries, coordinates_.latents == 0, offer,
                         [&](Values position) { return proposal.log_density(position, noise_); });
}

int Mover::walk(Party party, const Ellipsoid& shape, double scale, double variety) {
  if (shape.dimension() == 0) return 0;
  return attempt(party, [&](Random& random, std::span<double> point) {
    const std::span<double> noise = std::span(noise_).first(shape.dimension());
    random.fill_normal(noise);
    shape.add_step(noise, scale * (1 + variety * (2 * random.uniform() - 1)), point);
    return 0.0;
  });
}

int Mover::walk_locally(Party party, const Proposal& shapes) {
  if (shapes.dimension() == 0) return 0;
  return attempt(party, [&](Random& random, std::span<double> point) {
    const double scale = walk_scale(shapes.dimension()) * (0.05 + 1.3 * square(random.uniform()));
    return shapes.step(random, scale, std::span(noise_).first(shapes.dimension()), point);
  });
}

int Mover::nudge_discrete(Party party) {
  int accepted = 0;
  for (std::size_t i = 0; i < coordinates_.discrete; ++i) {
    accepted += attempt(party, [&](Random& random, std::span<double> point) {
      const double scale = 3 * exp(-4 * random.uniform());
      point[i] += scale * random.normal();
      return 0.0;
    });
  }
  return accepted;
}

int Mover::refresh_latents(Party party) {
  const std::size_t latents = coordinates_.latents;
  if (latents == 0) return 0;
  return attempt(party, [&](Random& random, std::span<double> point) {
    const auto length = std::min(
        latents, static_cast<std::size_t>(std::pow(static_cast<double>(2 * latents), random.uniform())));
    // A run may hang over either end, so that the first and last states move as often as the others.
    const std::size_t end = random.index(latents + length - 1) + 1;
    const double boldness = std::min(1.0, 2 * exp(-3 * random.uniform()));
    const double kept = sqrt(1 - square(boldness));
    double log_correction = 0;
    for (double& z : point.last(latents).first(std::min(end, latents)).subspan(end - std::min(end, length))) {
      log_correction -= 0.5 * square(z);
      z = kept * z + boldness * random.normal();
      log_correction += 0.5 * square(z);
    }
    return log_correction;
  });
}

int Mover::redraw_latents(Party party, int tries) {
  if (coordinates_.latents == 0) return tries * static_cast<int>(party.size());
  const auto log_offer = [&](Values position) {
    double total = 0;
    for (const double z : position.last(coordinates_.latents)) total -= 0.5 * square(z);
    return total;
  };
  const auto offer = [&](Supply& supply, std::size_t row) {
    supply.random.fill_normal(candidates_.row(row).last(coordinates_.latents));
    return log_offer(candidates_.row(row));
  };
  return attempt_in_turn(party, tries, false, offer, log_offer);
}

int Mover::move_between_modes(Party party) {
  int accepted = 0;
  for (std::size_t i = 0; i < coordinates_.own_moves; ++i)
    accepted += attempt(
        party, [&](Random& random, std::span<double> point) { return evaluator_->propose(random, point); });
  return accepted;
}

void in_parties(std::span<Walker> walkers, Supply& supply, const Deadline& deadline,
                const std::function<void(Party)>& move) {
  std::vector<Member> party;
  for (std::size_t i = 0; i < walkers.size(); ++i) {
    party.push_back({&walkers[i], &supply});
    if (party.size() < Lanes::width && i + 1 < walkers.size()) continue;
    if (deadline.passed()) return;
    move(party);
    party.clear();
  }
}

}  // namespace rookery
