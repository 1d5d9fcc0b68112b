#pragma once

#include "math/lanes.hpp"

namespace rookery {

/// One particle of as many separate filters as there are lanes. Its weight is `weight` × exp(`log_weight`),
/// and counts as 0 where that or its key is not a number.
struct Particle {
  Lanes key;
  Lanes weight;
  Lanes log_weight;
};

/// Systematic resampling in order of the keys, for a number of particles that is a power of two.
class Resampler {
 public:
  explicit Resampler(std::size_t count);

  /// Leaves each weight whole in `weight`, on a scale of its own for each lane. Returns the log of their
  /// mean.
  Lanes settle(std::span<Particle> particles);
  /// Of the particles last settled, which it sorts: the keys of as many again, drawn by weight and in
  /// ascending order. `offset` is uniform between 0 and 1.
  std::span<const Lanes> draw(std::span<Particle> particles, const Lanes& offset);

 private:
  /// The comparisons of a sorting network, which is the same for every lane.
  std::vector<std::pair<std::uint16_t, std::uint16_t>> comparisons_;
  std::vector<Lanes> drawn_;
  Lanes total_ = 0.0;
};

}  // namespace rookery
