#pragma once

#include "project/study.hpp"
#include "studies/lab/simulation.hpp"

namespace rookery {

/// One level of something that a study crosses.
struct Setting {
  /// Its factor's place among the generator's, and its own among that factor's levels.
  std::size_t factor = 0;
  std::size_t level = 0;
  /// As in "r = 0.1".
  std::string text;
};

/// One combination of a generator, values and a length.
struct StudyCell {
  std::size_t generator = 0;
  ChosenValues values{};
  std::optional<std::size_t> length{};
  /// Only of the factors that vary.
  std::vector<Setting> settings{};
  /// The number of its first data set.
  std::size_t first = 0;
};

/// A study's data sets, numbered so that any one can be made without the others.
class StudyPlan {
 public:
  /// Throws InputError for a fault that can be seen without making data.
  explicit StudyPlan(Study study);

  [[nodiscard]] const Study& study() const { return study_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const StudyCell& cell_of(std::size_t number) const;
  [[nodiscard]] const std::string& true_model_of(const StudyCell& cell) const;
  /// Differs between studies that could give different numbers.
  [[nodiscard]] std::string fingerprint(std::string_view made_by) const;

  /// Fits the generators that draw on a posterior, unless that is done, and tries every cell and model once.
  /// Throws InputError.
  void prepare(const Control& control);
  /// After `prepare`. Throws InputError.
  [[nodiscard]] Simulation data_set(std::size_t number) const;

 private:
  void add_cells(std::size_t generator);
  void check_questions() const;
  void check_models_on(const Simulation& simulation) const;

  Study study_;
  std::vector<StudyCell> cells_;
  std::size_t size_ = 0;
  std::vector<std::shared_ptr<const Fit>> posteriors_;
};

}  // namespace rookery
