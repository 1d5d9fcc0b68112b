#pragma once

#include "studies/batch/series_result.hpp"
#include "studies/lab/study_plan.hpp"

namespace rookery {

enum class Criterion { bayes_factor, dic, bic, aicc, dic_pv };

constexpr auto names_of(Criterion /*tag*/) {
  return std::to_array<Named<Criterion>>({{Criterion::bayes_factor, "bayes_factor", "Bayes factor"},
                                          {Criterion::dic, "dic", "DIC"},
                                          {Criterion::bic, "bic", "BIC"},
                                          {Criterion::aicc, "aicc", "AICc"},
                                          {Criterion::dic_pv, "dic_pv", "DIC with pV"}});
}

/// A posterior beside the true value of the same name.
struct Recovery {
  std::string name;
  double truth = 0;
  double mean = 0;
  double sd = 0;
  bool in_95 = false;
  bool in_50 = false;
  /// NaN in the trials of release 1.0.0.
  double median = no_value, mode = no_value, lower = no_value, upper = no_value;
};

/// Of some steps, those that were more likely than not to be catastrophes.
struct Flagged {
  std::size_t steps = 0;
  std::size_t flagged = 0;
};

/// What one model made of one data set. Only its status is set unless it converged.
struct TrialFit {
  SeriesStatus status = SeriesStatus::skipped;
  std::vector<Recovery> estimates{};
  /// The log of its weight, up to a constant, under the criteria by which it can be compared.
  std::map<Criterion, double> scores{};
  Flagged catastrophes{};
  Flagged ordinary_steps{};
  /// Where the likelihood has a maximum, with the parameters that it is over.
  std::optional<double> max_log_likelihood{};
  Cells parameters{};
};

/// Whether the data were made with what a question asks about.
enum class Presence { present, absent, unknown };

/// The labels are what a detection then counts towards.
constexpr auto names_of(Presence /*tag*/) {
  return std::to_array<Named<Presence>>({{Presence::present, "present", "power"},
                                         {Presence::absent, "absent", "false detection"},
                                         {Presence::unknown, "unknown", "truth unknown"}});
}

constexpr Presence present_if(bool holds) { return holds ? Presence::present : Presence::absent; }

struct Answer {
  bool detected = false;
  Presence presence = Presence::unknown;
};

/// All that a study keeps of one data set.
struct Trial {
  std::size_t redraws = 0;
  /// One for each of the study's models.
  std::vector<TrialFit> fits{};
  /// To the questions about parameters.
  std::map<std::string, Answer> answers{};
};

/// Nothing if it was stopped. Throws InputError if its data cannot be made.
std::optional<Trial> run_trial(const StudyPlan& plan, std::size_t number, const std::stop_token& stop);

std::string trial_text(const Trial& trial);
/// Throws InputError.
Trial parse_trial(std::string_view text, const std::string& source);

}  // namespace rookery
