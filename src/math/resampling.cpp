#include "math/resampling.hpp"

// Highway reads this file again for each instruction set, and picks among them when the program runs.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "math/resampling.cpp"
#include <hwy/foreach_target.h>

#include "math/vector_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rookery::HWY_NAMESPACE {

constexpr hn::CappedTag<double, 8> filters;
using Filters = hn::Vec<decltype(filters)>;

HWY_INLINE Filters part_of(const Lanes& x, std::size_t lane) { return hn::Load(filters, &x.values[lane]); }
HWY_INLINE void set_part(Lanes& x, std::size_t lane, Filters part) {
  hn::Store(part, filters, &x.values[lane]);
}

void settle_particles(std::span<Particle> particles, Lanes& total, Lanes& log_mean) {
  const Filters zero = hn::Zero(filters);
  const Filters lowest = hn::Set(filters, impossible);
  for (std::size_t lane = 0; lane < Lanes::width; lane += hn::Lanes(filters)) {
    Filters highest = lowest;
    for (const Particle& particle : particles) {
      const Filters own = part_of(particle.log_weight, lane);
      highest = hn::IfThenElse(hn::Gt(own, highest), own, highest);
    }
    Filters sum = zero;
    for (Particle& particle : particles) {
      const Filters key = part_of(particle.key, lane);
      const Filters whole = hn::Mul(part_of(particle.weight, lane),
                                    exp_of(hn::Sub(part_of(particle.log_weight, lane), highest)));
      const auto is_alive = hn::And(hn::Gt(whole, zero), hn::Gt(key, lowest));
      // The dead sort first, where the living take over their share of nothing.
      set_part(particle.key, lane, hn::IfThenElse(is_alive, key, lowest));
      set_part(particle.weight, lane, hn::IfThenElseZero(is_alive, whole));
      sum = hn::Add(sum, hn::IfThenElseZero(is_alive, whole));
    }
    set_part(total, lane, sum);
    const Filters mean = hn::Div(sum, hn::Set(filters, static_cast<double>(particles.size())));
    set_part(log_mean, lane, hn::Add(highest, log_of(mean)));
  }
}

void sort_particles(std::span<Particle> particles,
                    std::span<const std::pair<std::uint16_t, std::uint16_t>> comparisons) {
  for (const auto& [first, second] : comparisons) {
    Particle& a = particles[first];
    Particle& b = particles[second];
    HWY_UNROLL(4)
    for (std::size_t lane = 0; lane < Lanes::width; lane += hn::Lanes(filters)) {
      const auto swaps = hn::Gt(part_of(a.key, lane), part_of(b.key, lane));
      const auto exchange = [&](Lanes& x, Lanes& y) HWY_ATTR {
        const Filters of_x = part_of(x, lane);
        const Filters of_y = part_of(y, lane);
        set_part(x, lane, hn::IfThenElse(swaps, of_y, of_x));
        set_part(y, lane, hn::IfThenElse(swaps, of_x, of_y));
      };
      exchange(a.key, b.key);
      exchange(a.weight, b.weight);
    }
  }
}

/// Each particle claims the children from its first on, until a later one takes over. So no branch depends on
/// a weight.
void draw_keys(std::span<const Particle> particles, const Lanes& total, const Lanes& offset,
               std::span<Lanes> drawn) {
  constexpr hn::Rebind<std::int32_t, decltype(filters)> integers;
  const Filters count = hn::Set(filters, static_cast<double>(particles.size()));
  const Filters lowest = hn::Set(filters, impossible);
  std::array<std::int32_t, 8> firsts{};
  for (std::size_t lane = 0; lane < Lanes::width; lane += hn::Lanes(filters)) {
    for (Lanes& key : drawn) set_part(key, lane, lowest);
    const Filters scale = hn::Div(count, part_of(total, lane));
    Filters reach = part_of(offset, lane);
    for (const Particle& particle : particles) {
      hn::StoreU(hn::DemoteTo(integers, hn::IfThenElse(hn::Lt(reach, count), reach, count)), integers,
                 firsts.data());
      HWY_UNROLL(8)
      for (std::size_t i = 0; i < hn::Lanes(filters); ++i)
        drawn[static_cast<std::size_t>(firsts[i])][lane + i] = particle.key[lane + i];
      reach = hn::MulAdd(part_of(particle.weight, lane), scale, reach);
    }
  }
  for (std::size_t child = 1; child < particles.size(); ++child) {
    for (std::size_t lane = 0; lane < Lanes::width; lane += hn::Lanes(filters))
      set_part(drawn[child], lane, hn::Max(part_of(drawn[child], lane), part_of(drawn[child - 1], lane)));
  }
}

}  // namespace rookery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rookery {
namespace {

HWY_EXPORT(settle_particles);
HWY_EXPORT(sort_particles);
HWY_EXPORT(draw_keys);

}  // namespace

// Batcher's odd-even merge sort.
Resampler::Resampler(std::size_t count) : drawn_(count + 1) {
  for (std::size_t half = 1; half < count; half *= 2) {
    for (std::size_t gap = half; gap > 0; gap /= 2) {
      for (std::size_t i = gap % half; i + gap < count; ++i) {
        const bool is_lower = (i - gap % half) % (2 * gap) < gap;
        if (is_lower && i / (2 * half) == (i + gap) / (2 * half))
          comparisons_.emplace_back(static_cast<std::uint16_t>(i), static_cast<std::uint16_t>(i + gap));
      }
    }
  }
}

Lanes Resampler::settle(std::span<Particle> particles) {
  Lanes log_mean;
  HWY_DYNAMIC_DISPATCH(settle_particles)(particles, total_, log_mean);
  return log_mean;
}

std::span<const Lanes> Resampler::draw(std::span<Particle> particles, const Lanes& offset) {
  HWY_DYNAMIC_DISPATCH(sort_particles)(particles, comparisons_);
  HWY_DYNAMIC_DISPATCH(draw_keys)(particles, total_, offset, drawn_);
  return std::span(drawn_).first(particles.size());
}

}  // namespace rookery
#endif
