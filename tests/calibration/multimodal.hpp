#pragma once

#include "support/fixtures.hpp"

/// Simulated problems that tend to have several modes, and whose posteriors can be had by quadrature. Each
/// has one parameter that its sites share and, given that, one for each site. The likelihoods here share no
/// code with the models.
namespace rookery::testing {

enum class Multimodality { allee, cycles, change_points, late_starts, catastrophes };

constexpr auto names_of(Multimodality /*tag*/) {
  using enum Multimodality;
  return std::to_array<Named<Multimodality>>({{allee, "allee", "Allee effects"},
                                              {cycles, "cycles", "cycles"},
                                              {change_points, "change_points", "change points"},
                                              {late_starts, "late_starts", "late starts"},
                                              {catastrophes, "catastrophes", "catastrophes"}});
}

/// A posterior over cells, each of which ends at its `upper`.
struct ExactMarginal {
  std::string name;
  std::vector<double> uppers, masses;

  /// Whether two parts of 2% or more are separated by a valley a tenth as high as either.
  [[nodiscard]] bool has_several_modes() const;
};

struct MultimodalProblem {
  Project project;
  double log_evidence = 0;
  std::vector<ExactMarginal> marginals{};

  /// The greatest difference between an exact distribution function and the fit's.
  [[nodiscard]] double greatest_gap(const Fit& fit) const;
  /// Whether that is within 0.1, and the log evidence within 0.5.
  [[nodiscard]] bool agrees_with(const Fit& fit) const;
};

/// It needs two sites or more.
MultimodalProblem multimodal_problem(Multimodality kind, std::size_t sites, std::uint64_t seed);

}  // namespace rookery::testing
