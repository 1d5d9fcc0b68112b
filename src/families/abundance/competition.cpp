#include "families/abundance/competition.hpp"

#include <set>

#include "base/text.hpp"

namespace rookery::abundance {
namespace {

std::size_t position_in(const Cells& names, const std::string& name) {
  return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
}

CompetitionMatrix by_group(const Cells& groups) {
  const Cells names = distinct(groups);
  CompetitionMatrix result{std::vector<std::vector<CompetitionMatrix::Entry>>(names.size()),
                           {},
                           std::vector<double>(groups.size(), 1)};
  for (std::size_t p = 0; p < groups.size(); ++p) {
    result.row_of.push_back(position_in(names, groups[p]));
    result.rows[result.row_of.back()].push_back({p, 1});
  }
  return result;
}

CompetitionMatrix between_neighbours(std::vector<Cells>& pairs, const Cells& names, const Dataset& data,
                                     const std::string& place) {
  std::vector<std::set<std::size_t>> near(names.size());
  std::vector<Cells> kept;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const std::string own_place = fmt::format("{}[{}]", place, i);
    if (pairs[i].size() != 2 || pairs[i][0] == pairs[i][1])
      throw InputError(own_place, "must name two different populations.");
    for (const std::string& name : pairs[i]) check_population_name(data, name, own_place);
    const std::size_t a = position_in(names, pairs[i][0]);
    const std::size_t b = position_in(names, pairs[i][1]);
    if (std::max(a, b) == names.size()) continue;
    near[a].insert(b);
    near[b].insert(a);
    kept.push_back(pairs[i]);
  }
  pairs = std::move(kept);
  CompetitionMatrix result{{}, {}, std::vector<double>(names.size(), 1)};
  for (std::size_t p = 0; p < names.size(); ++p) {
    result.row_of.push_back(p);
    result.rows.push_back({{p, 1}});
    for (const std::size_t other : near[p]) result.rows.back().push_back({other, 1});
  }
  return result;
}

CompetitionMatrix by_matrix(const Competition& competition, const Cells& names, const std::string& place) {
  const Cells& order = competition.order;
  const auto is_sized = [&](const auto& list) { return list.size() == order.size(); };
  if (!is_sized(competition.matrix) || !std::ranges::all_of(competition.matrix, is_sized))
    throw InputError(place + ".matrix", "needs {0} rows of {0} numbers, for {1}.", order.size(),
                     listed(order));
  if (distinct(order).size() != order.size()) throw InputError(place + ".order", "names a population twice.");
  for (const std::string& name : names) {
    if (!contains(order, name)) throw InputError(place + ".order", "lacks {}.", in_quotes(name));
  }
  CompetitionMatrix result;
  for (std::size_t p = 0; p < names.size(); ++p) {
    const std::vector<double>& row = competition.matrix[position_in(order, names[p])];
    result.row_of.push_back(p);
    result.own_weights.push_back(row[position_in(order, names[p])]);
    if (std::ranges::min(row) < 0 || !(result.own_weights.back() > 0)) {
      throw InputError(place + ".matrix",
                       "the row of {} must hold no negative number, and one above 0 (usually 1) for that "
                       "population itself.",
                       in_quotes(names[p]));
    }
    result.rows.emplace_back();
    for (std::size_t other = 0; other < names.size(); ++other) {
      if (const double weight = row[position_in(order, names[other])]; weight > 0)
        result.rows.back().push_back({other, weight});
    }
  }
  return result;
}

}  // namespace

Cells groups_in(const std::string& column, const std::vector<PopulationRows>& populations,
                const Dataset& data, const std::string& place) {
  Cells groups;
  for (const PopulationRows& population : populations) {
    ParameterInfo probe;
    probe.uses = std::vector<Use>{{population.rows, {}}};
    try {
      groups.push_back(levels_of(probe, column, data).front().level);
    } catch (const std::domain_error& error) {
      throw InputError(place, error.what());
    }
  }
  return groups;
}

std::vector<std::vector<double>> CompetitionMatrix::as_matrix() const {
  std::vector matrix(row_of.size(), std::vector<double>(row_of.size()));
  for (std::size_t p = 0; p < row_of.size(); ++p) {
    for (const auto& [population, weight] : rows[row_of[p]]) matrix[p][population] = weight;
  }
  return matrix;
}

CompetitionMatrix resolve_competition(Competition& competition,
                                      const std::vector<PopulationRows>& populations, const Dataset& data,
                                      const std::string& place, Problems& notes) {
  Cells names = mapped(populations, &PopulationRows::label);
  const bool has_matrix = !competition.matrix.empty() || !competition.order.empty();
  if (std::ranges::count(std::array{!competition.within.empty(), !competition.neighbours.empty(), has_matrix},
                         true) > 1)
    throw InputError(place, R"(may have only one of "within", "neighbours" and "matrix".)");
  if (names.size() == 1) notes.warn(place, "there is only one population, so none competes with it.");
  if (!competition.within.empty())
    return by_group(groups_in(competition.within, populations, data, place + ".within"));
  if (competition.neighbours.empty() && !has_matrix) return by_group(Cells(names.size()));
  if (competition.order.empty() && has_matrix) {
    competition.order = names;
    notes.note(place + ".matrix", "its rows and columns are taken to be {}.", listed(names, 20));
  }
  CompetitionMatrix result =
      has_matrix ? by_matrix(competition, names, place)
                 : between_neighbours(competition.neighbours, names, data, place + ".neighbours");
  // No pair at all would read as competition among all.
  if (competition.neighbours.empty()) competition = {.matrix = result.as_matrix(), .order = names};
  return result;
}

}  // namespace rookery::abundance
