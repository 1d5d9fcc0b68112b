#pragma once

#include <memory>
#include <mutex>

#include "model/latent/filter_program.hpp"
#include "model/recorded_density.hpp"
#include "model/starts.hpp"

namespace rookery::abundance {

/// The joint density of an abundance model on the unconstrained scale.
class JointDensity {
 public:
  JointDensity(Community community, ParameterTable table);

  [[nodiscard]] const Community& community() const { return community_; }
  [[nodiscard]] const ParameterTable& table() const { return table_; }
  [[nodiscard]] Coordinates coordinates() const { return coordinates_; }
  /// The first call records an evaluation at `start`, which must be possible.
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator(Values start) const;
  /// One for each population, recorded at the first call; or none. The model must suit a filter.
  [[nodiscard]] const std::vector<FilterProgram>& filter_programs() const;
  /// Null unless that population's first size is placed like a state.
  [[nodiscard]] const LatentFirstSize* latent_first(std::size_t population) const {
    const std::optional<LatentFirstSize>& first = latent_firsts_[population];
    return first ? &*first : nullptr;
  }

  /// The step that a population could not get past.
  struct Collapse {
    std::size_t step;
    std::size_t population;

    auto operator<=>(const Collapse&) const =
        default;  // NOLINT(modernize-use-nullptr): it misreads the generated 0
  };
  struct Starts {
    /// Empty if no possible point was found.
    Matrix points;
    /// The latest of the failed attempts.
    std::optional<Collapse> collapse;
  };
  [[nodiscard]] Starts find_starts() const;

 private:
  template <class T>
  class Pass;
  class Workspace;

  /// A latent state after the first.
  struct Place {
    std::size_t population;
    std::size_t step;
  };

  [[nodiscard]] std::unique_ptr<const RecordedPass> record(Values start) const;
  void list_places(std::size_t population);
  /// One population's latent coordinates.
  template <class T>
  [[nodiscard]] std::span<T> latents_of(std::size_t population, std::span<T> point) const {
    return point.subspan(coordinates_.parameters + first_latents_[population],
                         first_latents_[population + 1] - first_latents_[population]);
  }

  Community community_;
  ParameterTable table_;
  std::vector<std::optional<LatentFirstSize>> latent_firsts_;
  std::vector<std::size_t> first_latents_{0};
  /// Where a catastrophe could hide: without a count, and with one.
  std::vector<Place> gaps_;
  std::vector<Place> counted_;
  Coordinates coordinates_;
  /// Null where the steps of an evaluation depend on the point, as with an unknown change point.
  mutable std::unique_ptr<const RecordedPass> recorded_;
  mutable std::once_flag recording_tried_;
  mutable std::vector<FilterProgram> filter_programs_;
  mutable std::once_flag filters_tried_;
};

}  // namespace rookery::abundance
