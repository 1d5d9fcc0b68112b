#include "model/abundance/particle_filter.hpp"

#include <bit>
#include <utility>

namespace rookery::abundance {
namespace {

/// At this scale a logistic covers a standard normal most evenly, and its heavier tails bound the weights.
constexpr double logistic_scale = 0.6;

/// A logistic for the log state, between what the process and the counts say of it.
struct Proposal {
  Proposal(const Belief<double>& process, const Belief<double>& state, const Lanes& log_expected)
      : variance(1 / (process.precision + state.precision)),
        width(logistic_scale * sqrt(variance)),
        centre(linear(log_expected, variance * process.precision,
                      variance * (process.information + state.information))) {}

  double variance;
  double width;
  Lanes centre;
};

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

}  // namespace

ParticleFilter::ParticleFilter(const Blueprint& blueprint, const GuidedFirstSize* first,
                               std::size_t particles)
    : series_(blueprint.series),
      structure_(blueprint.structure),
      first_(first),
      particles_(particles),
      blocks_(particles / Lanes::width),
      plain_(blueprint),
      dynamics_(blueprint),
      mode_(blueprint, first),
      lattice_(blocks_),
      alternate_{},
      sizes_(series_.steps() * blocks_),
      log_sizes_(blocks_),
      expected_(blocks_),
      log_favours_(blocks_),
      parents_(series_.steps() * particles),
      weights_(blocks_),
      log_weights_(blocks_),
      keys_(particles),
      order_(particles),
      firsts_(particles + 1) {
  for (const Count& count : series_.counts) counts_.push_back({count.size.value, count.size.log});
  const std::size_t step = lattice_step(particles);
  for (std::size_t i = 0; i < particles; ++i) {
    lattice_[i / Lanes::width][i % Lanes::width] =
        static_cast<double>(i * step % particles) / static_cast<double>(particles);
    alternate_.at(i % 2)[i % Lanes::width] = 1;
  }
}

double ParticleFilter::run(Values values, std::span<const Lanes> in_lanes, Uniforms& uniforms) {
  plain_.set(values);
  dynamics_.set(in_lanes);
  const std::vector<StepApproximation>& steps = mode_.approximate(values, plain_, dynamics_);
  double total = 0;
  for (std::size_t t = 0; t < steps.size(); ++t) {
    t == 0 ? start(values, steps[t], uniforms.next()) : advance(t, steps[t], uniforms);
    for (std::size_t block = 0; block < blocks_; ++block) score_counts(t, block);
    if (t + 1 < steps.size()) look_ahead(t, steps[t + 1]);
    total += settle_weights();
    if (!std::isfinite(total)) return impossible;
  }
  return total;
}

ParticleFilter::Noise ParticleFilter::noise_for(std::size_t block, double shift) const {
  const Lanes wrapped = lattice_[block] + (shift - 1);
  const Lanes below = where_positive(wrapped, wrapped, wrapped + 1);
  const Lanes above = 1 - below;
  const Lanes rarity = 1 / (below * above);
  return {log(square(below) * rarity), rarity};
}

void ParticleFilter::start(Values values, const StepApproximation& step, double shift) {
  for (std::size_t block = 0; block < blocks_; ++block) {
    Lanes& size = sizes(0, block);
    Lanes& log_size = log_sizes_[block];
    if (first_ == nullptr) {
      const Logged<double> given = logged(plain_.expected_first(values));
      size = given.value;
      log_size = given.log;
      weights_[block] = 1;
      log_weights_[block] = 0;
      if (plain_.blueprint().depletion) perturb(0, block, {size, log_size}, step, shift);
      continue;
    }
    const double variance = 1 / (step.state.precision + first_->approximation.precision);
    const Placement<double> placement{variance * (step.state.information + first_->approximation.information),
                                      logistic_scale * sqrt(variance)};
    const Noise noise = noise_for(block, shift);
    for (std::size_t i = 0; i < Lanes::width; ++i) {
      const Constrained<double> bent = first_->log_size(placement, noise.value[i]);
      log_size[i] = bent.value;
      log_weights_[block][i] = bent.value + bent.log_jacobian;
    }
    size = exp(log_size);
    for (std::size_t i = 0; i < Lanes::width; ++i)
      log_weights_[block][i] += first_->prior.support().surrounds(size[i])
                                    ? first_->prior.log_density_inside<double>({size[i], log_size[i]})
                                    : impossible;
    weights_[block] = noise.rarity;
  }
}

void ParticleFilter::look_ahead(std::size_t t, const StepApproximation& next) {
  // The approximation's tails are too light to be believed in full.
  constexpr double faith = 0.8;
  const Belief<double> later = next.of_expected();
  for (std::size_t block = 0; block < blocks_; ++block) {
    const Lanes& size = sizes(t, block);
    expected_[block].value = dynamics_.expected_next(t, size, {size, log_sizes_[block]});
    // It is NaN for a population that has collapsed, which so comes to weigh nothing.
    expected_[block].log = log(expected_[block].value);
    const Lanes offset = expected_[block].log - next.log_expected;
    log_favours_[block] = offset * linear(offset, -0.5 * faith * later.precision,
                                          later.information - later.precision * next.log_expected);
    log_weights_[block] += log_favours_[block];
  }
}

void ParticleFilter::advance(std::size_t t, const StepApproximation& step, Uniforms& uniforms) {
  resample(t, uniforms.next());
  const double shift = uniforms.next();
  // Every second particle has a catastrophe, and chance decides which.
  const Lanes* struck = structure_.catastrophes ? &alternate_.at(uniforms.next() < 0.5 ? 0 : 1) : nullptr;
  for (std::size_t block = 0; block < blocks_; ++block) {
    Logged<Lanes> expected;
    Lanes log_disfavour;
    for (std::size_t i = 0; i < Lanes::width; ++i) {
      const std::size_t parent = parent_of(t, block * Lanes::width + i);
      expected.value[i] = expected_[parent / Lanes::width].value[parent % Lanes::width];
      expected.log[i] = expected_[parent / Lanes::width].log[parent % Lanes::width];
      log_disfavour[i] = -log_favours_[parent / Lanes::width][parent % Lanes::width];
    }
    struck == nullptr ? perturb(t, block, expected, step, shift)
                      : perturb_or_strike(t, block, expected, step, *struck, shift);
    log_weights_[block] += log_disfavour;
  }
}

void ParticleFilter::perturb(std::size_t t, std::size_t block, const Logged<Lanes>& expected,
                             const StepApproximation& step, double shift) {
  const Noise noise = noise_for(block, shift);
  const Proposal proposal(step.process, step.state, expected.log);
  const Logged<Lanes> state = from_log(proposal.centre + proposal.width * noise.value);
  sizes(t, block) = state.value;
  log_sizes_[block] = state.log;
  weights_[block] = proposal.width * noise.rarity;
  log_weights_[block] =
      structure_.process.form->log_density(state, expected, dynamics_.regime(t == 0 ? 0 : t - 1).process) +
      state.log;
}

void ParticleFilter::perturb_or_strike(std::size_t t, std::size_t block, const Logged<Lanes>& expected,
                                       const StepApproximation& step, const Lanes& struck, double shift) {
  const ErrorForm& form = *structure_.process.form;
  const Regime<Lanes>& regime = dynamics_.regime(t - 1);
  const auto& [chance, log_no_chance, spared, severe] = regime.catastrophe;
  const Logged<Lanes> location{where_positive(struck, expected.value * spared.value, expected.value),
                               where_positive(struck, expected.log + spared.log, expected.log)};
  const Proposal usual(step.process, step.state, location.log);
  const Proposal after_loss(usual_error(form, severe.scale[0]), step.state, location.log);
  const Lanes width = where_positive(struck, after_loss.width, usual.width);
  const Noise noise = noise_for(block, shift);
  const Logged<Lanes> state =
      from_log(where_positive(struck, after_loss.centre, usual.centre) + width * noise.value);
  sizes(t, block) = state.value;
  log_sizes_[block] = state.log;
  weights_[block] = 2 * width * noise.rarity;
  const Spread<Lanes> spread{
      where_positive(struck, severe.scale, regime.process.scale), severe.df, severe.robust,
      where_positive(struck, severe.log_constant + chance.log, regime.process.log_constant + log_no_chance)};
  log_weights_[block] = form.log_density(state, location, spread) + state.log;
}

void ParticleFilter::score_counts(std::size_t t, std::size_t block) {
  const ErrorForm& form = *structure_.observation.form;
  for (std::size_t k = series_.first_count[t]; k < series_.first_count[t + 1]; ++k) {
    const Count& count = series_.counts[k];
    const CountingMethod<Lanes>& method = dynamics_.method_of(count);
    const Logged<Lanes> location{method.q.value * sizes(t, block), method.q.log + log_sizes_[block]};
    log_weights_[block] += std::isnan(count.own_scale)
                               ? form.log_density(counts_[k], location, method.spread)
                               : form.log_density(counts_[k], location, dynamics_.spread_of(count, method));
  }
}

double ParticleFilter::settle_weights() {
  double highest = impossible;
  for (std::size_t block = 0; block < blocks_; ++block)
    highest = std::max(highest, greatest(log_weights_[block]));
  std::array<double, 4> sums{};
  for (std::size_t block = 0; block < blocks_; ++block) {
    const Lanes weights = weights_[block] * exp(log_weights_[block] - highest);
    weights_[block] = where_positive(weights, weights, 0.0);
    for (std::size_t i = 0; i < Lanes::width; i += sums.size()) {
      for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += weights_[block][i + j];
    }
  }
  total_weight_ = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  return highest + log(total_weight_ / static_cast<double>(particles_));
}

/// Systematic resampling in order of G, without a branch that the weights could upset.
void ParticleFilter::resample(std::size_t t, double offset) {
  constexpr auto index_bits = static_cast<std::int32_t>(most_particles - 1);
  for (std::size_t i = 0; i < particles_; ++i) {
    const auto rough = std::bit_cast<std::int32_t>(
        static_cast<float>(std::min(1e38, abs(expected_[i / Lanes::width].value[i % Lanes::width]))));
    keys_[i] = (rough & ~index_bits) | static_cast<std::int32_t>(i);
  }
  order_of(keys_, order_);
  // Each particle claims the children from its first on, until a later one with any weight takes over.
  std::ranges::fill(firsts_, 0);
  const double scale = static_cast<double>(particles_) / total_weight_;
  double reach = offset;
  for (std::size_t rank = 0; rank < particles_; ++rank) {
    const double weight = weight_of(static_cast<std::size_t>(order_[rank]));
    const auto first = static_cast<std::size_t>(static_cast<std::int32_t>(reach));
    firsts_[weight > 0 ? std::min(first, particles_) : particles_] = static_cast<std::int32_t>(rank);
    reach += weight * scale;
  }
  std::int32_t rank = 0;
  for (std::size_t child = 0; child < particles_; ++child) {
    rank = std::max(rank, firsts_[child]);
    parents_[t * particles_ + child] = order_[static_cast<std::size_t>(rank)];
  }
}

void ParticleFilter::write_path(Uniforms& uniforms, std::span<double> states) const {
  double remaining = uniforms.next() * total_weight_;
  std::size_t particle = 0;
  for (std::size_t i = 0; i < particles_ && remaining > 0; remaining -= weight_of(i++)) {
    if (weight_of(i) > 0) particle = i;
  }
  for (std::size_t t = states.size(); t-- > 0; particle = parent_of(t, particle))
    states[t] = size_of(t, particle);
}

}  // namespace rookery::abundance
