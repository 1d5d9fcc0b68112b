#pragma once

#include "base/files.hpp"
#include "project/project.hpp"

namespace rookery {

using ValueLists = std::map<std::string, std::vector<double>>;

/// A model that makes a study's data. Its cells cross `values`, `cases` and the study's lengths.
struct Generator {
  ModelSpec model;
  /// The fitted model that counts as the true one, if it has another name.
  std::string true_model{};
  ValueLists values{};
  /// Values that go together.
  std::vector<std::map<std::string, double>> cases{};
  /// Each data set takes one of each list at random.
  ValueLists drawn{};
  /// In place of the study's.
  std::optional<std::size_t> replicates{};
  /// Other values come from its fit to the study's data, and not from its priors.
  bool posterior = false;
  /// Those data are kept, and the lengths are further steps.
  bool continues = false;

  bool operator==(const Generator&) const = default;
};

/// Something to detect in each data set: that some models beat others, or that a parameter is past a limit.
struct Question {
  std::string name;
  std::vector<std::string> models{};
  /// All the others if there are none.
  std::vector<std::string> against{};
  std::string model{};
  std::string parameter{};
  std::optional<double> below{};
  std::optional<double> above{};
  /// How sure the posterior must be of that.
  double probability = 0.95;
  /// In place of the above: the posterior mean must pass this.
  std::optional<double> mean_above{};
  /// The generators whose data have it, where their true model or value does not tell.
  std::vector<std::string> present_in{};

  bool operator==(const Question&) const = default;
};

/// Many simulated data sets, each fitted by every model.
struct Study {
  std::string title{};
  /// Its design. Without a table there is a count in every year, or a spread of spawners.
  std::optional<DataSpec> data{};
  std::vector<Generator> generators{};
  std::vector<std::size_t> lengths{};
  std::vector<ModelSpec> models{};
  std::vector<Question> questions{};
  /// For each cell.
  std::size_t replicates = 100;
  SamplerSettings sampler{.target_ess = 400};

  /// For every generator.
  void set_replicates(std::size_t number) {
    replicates = number;
    for (Generator& generator : generators) generator.replicates.reset();
  }

  bool operator==(const Study&) const = default;
};

/// Throws InputError. A table that is not embedded is read relative to `folder`.
Study parse_study(std::string_view text, const std::string& source, const Path& folder);
Study load_study(const Path& path);
std::string study_text(const Study& study);

}  // namespace rookery
