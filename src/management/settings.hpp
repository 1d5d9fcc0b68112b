#pragma once

#include "project/project.hpp"

namespace rookery {

/// The settings that results rest on, beside the fits.
struct ManagementSettings {
  std::optional<ProjectionSettings> projection;
  AdviceSettings advice;
  std::uint64_t seed = 1;
  Conditions conditions{};
  std::optional<Objectives> objectives{};
  std::optional<CountKind> count_kind{};
  TrendSettings trends{};

  [[nodiscard]] std::optional<double> quasi_extinction() const {
    return projection ? projection->quasi_extinction : std::nullopt;
  }

  bool operator==(const ManagementSettings&) const = default;
};

inline ManagementSettings management_settings(const Project& project) {
  return {project.projection, project.advice,          project.sampler.seed, project.conditions,
          project.objectives, project.data.count_kind, project.trends};
}

}  // namespace rookery
