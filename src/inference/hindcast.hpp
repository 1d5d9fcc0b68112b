#pragma once

#include <map>
#include "inference/fit.hpp"

namespace rookery {

/// A refit without the counts of the last years.
struct Peel {
  int years_dropped = 0;
  bool converged = false;
  /// The median state at each time that kept its counts.
  std::vector<double> states;

  /// Of the counts one step later; absent if nobody counted then.
  struct Forecast {
    double time = 0;
    double observed = 0;
    /// The last count that the refit saw: "same as last time".
    double naive = 0;
    double median = 0;
    double lower = 0;
    double upper = 0;
    std::string population{};

    /// Like the others, takes "" or "total" for the whole.
    [[nodiscard]] bool belongs_to(const std::string& name) const {
      return name.empty() || name == total_name || name == population;
    }
  };
  std::vector<Forecast> forecasts;
  /// If there are several. `states` is then of their sum, and empty if one of them had to be left out.
  std::map<std::string, std::vector<double>> populations{};

  [[nodiscard]] Values states_of(const std::string& population) const;
};

/// How well a model forecast the later half of the counts, each time's from all that came before. It is the
/// log evidence of all the counts less that of the earlier half, so the priors' width has next to no part in
/// it.
struct ForecastScore {
  /// NaN if the earlier half could not be fitted.
  double log_density = no_value;
  std::size_t counts = 0;
};

struct HindcastRequest {
  int years = 0;
  bool wants_score = false;

  [[nodiscard]] bool is_empty() const { return years == 0 && !wants_score; }
};

HindcastRequest hindcast_request(const Project& project);

struct Hindcast {
  /// How many were asked for. Fewer peels are made if the series runs short.
  int years = 0;
  std::vector<Peel> peels;
  std::optional<ForecastScore> score{};

  [[nodiscard]] bool answers(const HindcastRequest& request) const {
    return years == request.years && (score || !request.wants_score);
  }
};

/// Drops the counts of the last 1 to `years` calendar years in turn, keeps harvests and covariates, refits
/// under the same priors and forecasts one step. Nothing if it is stopped.
std::optional<Hindcast> hindcast(const Fit& fit, const HindcastRequest& request, const Control& control);

/// Over the peels that converged; NaN where there are none to go by.
struct HindcastSkill {
  /// The mean relative difference between a peel's last state and the full fit's at that time (Mohn 1999).
  double mohns_rho = no_value;
  /// The mean absolute log error of the forecasts, over that of "same as last time".
  double mase = no_value;
  std::size_t forecasts = 0;
  /// Those whose 95% interval held the count.
  std::size_t covered = 0;
};

HindcastSkill skill_of(const Hindcast& hindcast, const std::vector<Band>& full_states,
                       const std::string& population = {});

}  // namespace rookery
