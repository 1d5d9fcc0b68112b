#pragma once

#include <QTableWidget>

#include "studies/lab/study_plan.hpp"
#include "widgets/form.hpp"

namespace rookery::ui {

/// What the model in focus makes data from. None of it is saved in the project, which is handed to a class.
class RecipeForm : public Form {
 public:
  /// Lists and a question are offered while `for_study` holds.
  RecipeForm(Document& document, const Condition& for_study);

  /// These two throw InputError.
  [[nodiscard]] Simulation make_data() const;
  /// The model in focus makes the data, and all the project's models fit them.
  [[nodiscard]] Study own_study() const;
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  void next_seed() { ++seed_; }

 private:
  [[nodiscard]] const ModelSpec& model() const;
  [[nodiscard]] Cells parameter_names() const;
  [[nodiscard]] ValueLists values() const;
  [[nodiscard]] std::vector<std::size_t> lengths() const;
  void show_parameters();

  Document& document_;
  QTableWidget* table_;
  /// As they were typed, by parameter.
  std::map<std::string, QString> typed_;
  bool from_fit_ = false;
  std::vector<double> lengths_;
  std::vector<double> missing_;
  std::uint64_t seed_ = 1;
  std::string asked_of_;
  bool asks_above_ = false;
  double limit_ = 0;
};

}  // namespace rookery::ui
