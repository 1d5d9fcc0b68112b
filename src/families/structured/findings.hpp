#pragma once

#include "management/results.hpp"
#include "table/result_table.hpp"

namespace rookery {

/// One class, or the young, in a usual year at the last density. Bands are empty for what it lacks.
struct ClassRow {
  std::string name;
  Band stable;
  std::map<Rate, Band> rates;
  std::map<Rate, Band> elasticities;
  /// Through time.
  std::vector<Band> numbers;
};

struct RateTrajectory {
  /// As in "survival of pups".
  std::string name;
  std::vector<Band> values;
};

struct ClassFindings : FamilyResults {
  std::vector<ClassRow> classes;
  std::vector<Band> adults;
  /// Of each rate that has an influence.
  std::vector<RateTrajectory> trajectories;
};

/// Of a stage or age model.
ClassFindings find_class_results(const Fit& fit);
/// Null unless the fit is of such a model.
inline const ClassFindings* class_findings(const Fit& fit) {
  return dynamic_cast<const ClassFindings*>(fit.family_results.get());
}

ResultTable life_table_table(const Results& results);
ResultTable class_trajectory_table(const Results& results);
ResultTable source_table(const Results& results);

}  // namespace rookery
