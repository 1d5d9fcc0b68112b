#pragma once

#include "model/latent/smoother.hpp"

namespace rookery {

/// N0, when the smoother places it like a state. Left among the parameters it would have a funnel of its own.
struct LatentFirstSize {
  /// `info` is that of the value in `index`.
  LatentFirstSize(std::size_t index, const Prior& own_prior, const ParameterInfo& info);

  /// ln N0 = centre + width × z, bent smoothly so that it stays inside the prior's bounds.
  template <class T>
  [[nodiscard]] Constrained<T> log_size(const LocationScale<T>& placement, const T& z) const {
    const T& width = placement.width;
    const T unbent = placement.centre + width * z;
    Constrained<T> result{unbent, log(width)};
    for (const auto& [bound, outwards] :
         {std::pair(log_bounds.lower, -1.0), std::pair(log_bounds.upper, 1.0)}) {
      if (std::isinf(bound)) continue;
      const T overshoot = softplus(outwards * (unbent - bound) / width);
      result = {result.value - outwards * width * overshoot, result.log_jacobian - overshoot};
    }
    if (std::isfinite(log_bounds.upper - log_bounds.lower))
      result.log_jacobian += log(-expm1((log_bounds.lower - log_bounds.upper) / width));
    return result;
  }

  std::size_t slot;
  Prior prior;
  Interval log_bounds;
  InformationForm<double> approximation;
};

}  // namespace rookery
