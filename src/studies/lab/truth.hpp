#pragma once

#include "base/files.hpp"
#include "inference/named_fit.hpp"
#include "table/result_table.hpp"

namespace rookery {

struct TrueValue {
  std::string name;
  double value = 0;
};

struct TrueTrajectory {
  /// Empty if it is the only population.
  std::string name;
  std::vector<double> times;
  std::vector<double> sizes;
  /// The sizes in the units of the counts.
  std::vector<double> expected_counts;
  /// The times that a catastrophe led to.
  std::vector<double> catastrophes{};
};

/// What simulated data were made from.
struct Truth {
  std::string model;
  /// Fixed and derived ones included.
  std::vector<TrueValue> parameters;
  std::vector<TrueTrajectory> populations;
  /// Of the data's counts, so that it is not revealed over other data unawares.
  std::string fingerprint;
};

std::string fingerprint_of_counts(const DataSpec& data);

std::string truth_text(const Truth& truth);
/// Throws InputError, also if `data` are not the ones that it was made for.
Truth read_truth(const Path& path, const DataSpec& data);

/// Each model's estimates beside the true values of the same name.
ResultTable recovery_table(const Truth& truth, const std::vector<NamedFit>& fits);
std::string recovery_in_words(const Truth& truth, const NamedFit& named);

}  // namespace rookery
