#pragma once

#include "studies/batch/multi_species_index.hpp"
#include "studies/batch/series_result.hpp"
#include "table/result_table.hpp"

namespace rookery {

/// How the series of a batch are summed up. No fit depends on it.
struct SummaryOptions {
  /// A column with one value for each series, such as its taxon; empty for no groups.
  std::string group_by{};
  /// The year in which the multi-species index is 1.
  std::optional<double> base{};
};

struct GroupSummary {
  /// Empty for all the series.
  std::string name;
  std::size_t series = 0;
  /// How many of the converged series have each class of trend.
  std::map<TrendClass, std::size_t> classes{};
  /// For each model, its probability in each converged series that compared it.
  std::map<std::string, std::vector<double>> probabilities{};
  /// Nothing if no series of it converged and has sizes in two years.
  std::optional<MultiSpeciesIndex> index{};

  [[nodiscard]] std::size_t series_with_trend() const;
};

struct BatchSummary {
  SummaryOptions options;
  /// All the series first, and then the groups in the order in which the table names them.
  std::vector<GroupSummary> groups{};

  [[nodiscard]] ResultTable index_table() const;
  [[nodiscard]] ResultTable group_table() const;
  [[nodiscard]] ResultTable model_table() const;
  /// Empty unless the index is of two series or more.
  [[nodiscard]] std::string in_words() const;
};

/// Takes the series one at a time, and keeps only what the summary needs of them.
class BatchSummariser {
 public:
  explicit BatchSummariser(SummaryOptions options)
      : summary_{std::move(options), {GroupSummary{}}}, members_(1) {}

  /// Throws InputError if the series has no one value in the column of groups. `place` names it.
  void add(const SeriesResult& result, const std::string& place);
  [[nodiscard]] BatchSummary summary() const;

 private:
  [[nodiscard]] std::size_t group_named(const std::string& label);

  BatchSummary summary_;
  std::vector<SeriesHistory> histories_;
  /// For each group, the indices of its histories.
  std::vector<std::vector<std::size_t>> members_;
};

}  // namespace rookery
