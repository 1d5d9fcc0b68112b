#pragma once

#include <vector>

#include "model/populations.hpp"

namespace rookery::abundance {

/// A sparse matrix of whose numbers regulate each population. Populations that feel the same sum share a row,
/// which keeps the work linear when all, or all of a group, compete.
struct CompetitionMatrix {
  struct Entry {
    std::size_t population;
    double weight;
  };

  std::vector<std::vector<Entry>> rows;
  /// For each population: its row, and its own weight there. Both are empty without competition.
  std::vector<std::size_t> row_of;
  std::vector<double> own_weights;

  [[nodiscard]] bool empty() const { return rows.empty(); }

  /// The density of each row, where `size_of` gives a population's size.
  template <class T>
  void multiply(const auto& size_of, std::span<T> densities) const {
    for (std::size_t c = 0; c < rows.size(); ++c) {
      densities[c] = 0;
      for (const auto& [population, weight] : rows[c]) densities[c] += weight * size_of(population);
    }
  }

  /// What each population (column) counts towards the density of each (row).
  [[nodiscard]] std::vector<std::vector<double>> as_matrix() const;
};

/// Each population's level of that column. Throws InputError at `place`.
Cells groups_in(const std::string& column, const std::vector<PopulationRows>& populations,
                const Dataset& data, const std::string& place);

/// Cuts `competition` down to the populations in use. Throws InputError; `place` is its path in the project.
CompetitionMatrix resolve_competition(Competition& competition,
                                      const std::vector<PopulationRows>& populations, const Dataset& data,
                                      const std::string& place, Problems& notes);

}  // namespace rookery::abundance
