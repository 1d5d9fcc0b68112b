#pragma once

#include "management/results.hpp"
#include "studies/batch/batch.hpp"
#include "studies/batch/series_history.hpp"

namespace rookery {

enum class SeriesStatus { ok, not_converged, skipped };

constexpr auto names_of(SeriesStatus /*tag*/) {
  return std::to_array<Named<SeriesStatus>>({{SeriesStatus::ok, "ok", "Converged"},
                                             {SeriesStatus::not_converged, "not_converged", "Not converged"},
                                             {SeriesStatus::skipped, "skipped", "Skipped"}});
}

/// What became of one model on one series.
struct ModelOutcome {
  std::string name;
  SeriesStatus status = SeriesStatus::skipped;
  std::string reason{};
  std::optional<double> probability{};
};

/// Enough of a series to list it among thousands.
struct SeriesOverview {
  std::vector<ModelOutcome> models;
  /// Of the model average or, failing that, the leading model. Empty unless that converged. Any Allee index
  /// is here too.
  std::map<std::string, double> medians{};
};

struct SeriesResult {
  SeriesOverview overview;
  /// Each table as CSV, under its name, with the series in its first column.
  std::map<std::string, std::string> tables{};
  /// As `Batch::labels_of`.
  std::map<std::string, std::string> labels{};
  /// Of the posterior that the medians are from.
  std::optional<SeriesHistory> history{};
};

/// Nothing if it was stopped. Whatever else goes wrong is a reason among the outcomes.
std::optional<SeriesResult> fit_series(const Batch& batch, std::size_t series, const std::stop_token& stop);

std::string series_text(const SeriesResult& result);
/// Throws InputError.
SeriesResult parse_series(std::string_view text, const std::string& source);

}  // namespace rookery
