#pragma once

#include "management/results.hpp"
#include "table/result_table.hpp"

namespace rookery {

/// Columns that several result tables share.
namespace column {
inline const ResultColumn model{"model", "Model"};
inline const ResultColumn scenario{"scenario", "Scenario"};
inline const ResultColumn population{"population", "Population"};
inline const ResultColumn parameter{"parameter", "Parameter"};
inline const ResultColumn time{"time", "Time", NumberStyle::exact};
inline const ResultColumn mean{"mean", "Mean"};
inline const ResultColumn lower{"q2.5", "2.5%"};
inline const ResultColumn median{"q50", "Median"};
inline const ResultColumn upper{"q97.5", "97.5%"};
inline const ResultColumn trusted{"trusted", "Converged", NumberStyle::yes_no};
/// It stands for the four columns that a Band fills: mean, lower, median and upper.
inline const ResultColumn band{"band", ""};
}  // namespace column

using Columns = std::vector<ResultColumn>;

inline double if_known(bool is_known, auto value) { return is_known ? static_cast<double>(value) : no_value; }

/// Makes a tidy table, whose rows begin with what they are about.
class TableBuilder {
 public:
  TableBuilder(std::string name, Columns keys, const Columns& columns)
      : table_{std::move(name), std::move(keys)} {
    for (const ResultColumn& one : columns) {
      const Columns own = one.name == column::band.name
                              ? Columns{column::mean, column::lower, column::median, column::upper}
                              : Columns{one};
      table_.columns.insert(table_.columns.end(), own.begin(), own.end());
    }
  }

  /// For the rows to come. A last column `trusted` says `trusted` in those that do not fill it themselves.
  TableBuilder& about(std::vector<ResultCell> keys, bool trusted) {
    keys_ = std::move(keys);
    trusted_ = trusted;
    return *this;
  }

  /// Adds a row of numbers, flags, texts and bands.
  void operator()(const auto&... cells) {
    std::vector<ResultCell>& row = table_.rows.emplace_back(keys_);
    (append(row, cells), ...);
    if (row.size() < table_.columns.size()) append(row, trusted_);
  }

  ResultTable take() { return std::move(table_); }

 private:
  template <class T>
  static void append(std::vector<ResultCell>& row, const T& cell) {
    if constexpr (std::is_same_v<T, Band>) {
      row.insert(row.end(), {cell.mean, cell.q2_5, cell.q50, cell.q97_5});
    } else if constexpr (std::is_same_v<T, Values>) {
      row.insert(row.end(), cell.begin(), cell.end());
    } else {
      row.emplace_back(std::conditional_t<std::is_arithmetic_v<T>, double, std::string>(cell));
    }
  }

  ResultTable table_;
  std::vector<ResultCell> keys_;
  bool trusted_ = false;
};

/// `fill(named fit, add)` is called for each fit.
ResultTable by_fit(const Results& results, std::string name, const Columns& columns, const auto& fill) {
  TableBuilder add(std::move(name), {column::model}, columns);
  for (const NamedFit& named : results.fits) fill(named, add.about({named.name}, named.fit->verdict.trusted));
  return add.take();
}

/// `fill(assessment, add)` is called for each fit, and for their average.
ResultTable by_model(const Results& results, std::string name, const Columns& columns, const auto& fill) {
  TableBuilder add(std::move(name), {column::model}, columns);
  for (const Assessment& one : results.assessments)
    fill(one, add.about({one.name()}, one.posterior.trusted()));
  return add.take();
}

/// The same for each of their populations and totals.
ResultTable by_part(const Results& results, std::string name, const Columns& columns, const auto& fill) {
  TableBuilder add(std::move(name), {column::model, column::population}, columns);
  for (const Assessment& one : results.parts())
    fill(one, add.about({one.name(), one.posterior.population()}, one.posterior.trusted()));
  return add.take();
}

/// `fill(assessment, index of the scenario, add)` is called for each of their scenarios.
ResultTable by_scenario(const Results& results, std::string name, const Columns& columns, const auto& fill) {
  TableBuilder add(std::move(name), {column::model, column::scenario, column::population}, columns);
  for (const Assessment& one : results.parts()) {
    for (std::size_t s = 0; s < one.scenarios.size(); ++s) {
      const std::string& scenario = one.scenarios[s].projection.scenario.name;
      fill(one, s, add.about({one.name(), scenario, one.posterior.population()}, one.posterior.trusted()));
    }
  }
  return add.take();
}

}  // namespace rookery
