#include "pages/lab/recipe_form.hpp"

#include <fmt/format.h>

#include <QHeaderView>

#include "base/text.hpp"
#include "studies/lab/survey_design.hpp"
#include "widgets/cell_entry.hpp"

namespace rookery::ui {
namespace {

template <class Value, class Member>
Binding<Value> held_in(Member& member) {
  return {[&member] { return converted<Value>(member); },
          [&member](const Value& value) { member = converted<Member>(value); }};
}

}  // namespace

RecipeForm::RecipeForm(Document& document, const Condition& for_study)
    : document_(document), table_(new QTableWidget(0, 2)) {
  add_heading("True values");
  add_note([] { return "Those that you leave empty are drawn at random."; });
  describe(table_, "True values",
           "Type a value, or leave it empty to have it drawn. A study crosses lists, as in 0.1; 0.2.");
  table_->setHorizontalHeaderLabels({"Parameter", "Value"});
  table_->verticalHeader()->hide();
  table_->horizontalHeader()->setStretchLastSection(true);
  table_->setColumnWidth(0, 160);
  table_->setEditTriggers(QAbstractItemView::AllEditTriggers);
  table_->setTabKeyNavigation(false);
  table_->setFixedHeight(210);
  new CellEntry(*table_, [](const QModelIndex& /*cell*/, const QString& text) {
    return typed_number(text) ? QString() : numbers_refusal(text);
  });
  connect(table_, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* item) {
    typed_[table_->item(item->row(), 0)->text().toStdString()] = item->text().trimmed();
  });
  add_wide(table_, [this] { show_parameters(); });
  add_check({"Draw the others from the fit", "lab.posterior", "Otherwise they are drawn from the priors."},
            held_in<bool>(from_fit_));
  add_numbers({"Time steps", "lab.length", "A study can have several, as in 10; 20; 30.", "as the data"},
              held_in<std::vector<double>>(lengths_));
  add_numbers({"Share missing", "lab.missing",
               "The chance that each count is deleted, such as 0.2. A study can have several.", "none"},
              held_in<std::vector<double>>(missing_));
  add_whole({"Seed", "lab.seed", "The same seed makes the same data."},
            held_in<std::optional<std::uint64_t>>(seed_));
  only_if(for_study);
  add_choice(
      {"Detect that", "lab.parameter", "How often is the posterior 95% sure that this is past the limit?"},
      [this] { return with_blank("Nothing", options_from(parameter_names())); },
      {[this] { return contains(parameter_names(), asked_of_) ? asked_of_ : ""; },
       [this](const std::string& name) {
         asked_of_ = name;
         refresh();
       }});
  only_if([this, for_study] { return for_study() && contains(parameter_names(), asked_of_); });
  add_choice({"Is", "lab.direction", "Which side of the limit counts."},
             [] {
               return options_from({"below", "above"});
             },
             {[this] { return std::string(asks_above_ ? "above" : "below"); },
              [this](const std::string& side) { asks_above_ = side == "above"; }});
  add_number({"Limit", "lab.limit", "For a decline, r is below 0."}, held_in<std::optional<double>>(limit_));
}

const ModelSpec& RecipeForm::model() const {
  if (document_.focused_model() == nullptr) throw InputError("", "open a project and add a model first.");
  return *document_.focused_model();
}

Cells RecipeForm::parameter_names() const {
  if (document_.focused_model() == nullptr) return {};
  const std::shared_ptr<const Model>& built = document_.validation().models[document_.focus().model].model;
  return built ? built->parameters().reported_names() : Cells{};
}

void RecipeForm::show_parameters() {
  const QSignalBlocker quiet(table_);
  const Cells names = parameter_names();
  table_->setRowCount(static_cast<int>(names.size()));
  for (int row = 0; row < table_->rowCount(); ++row) {
    const std::string& name = names[static_cast<std::size_t>(row)];
    if (table_->item(row, 0) != nullptr && table_->item(row, 0)->text() == qt(name)) continue;
    table_->setItem(row, 0, new QTableWidgetItem(qt(name)));
    table_->item(row, 0)->setFlags(Qt::ItemIsEnabled);
    table_->setItem(row, 1, new QTableWidgetItem(typed_[name]));
  }
}

ValueLists RecipeForm::values() const {
  ValueLists lists;
  if (!missing_.empty()) lists[std::string(missing_share_name)] = missing_;
  for (const std::string& name : parameter_names()) {
    if (!typed_.contains(name) || typed_.at(name).isEmpty()) continue;
    const std::optional<double> single = typed_number(typed_.at(name));
    const std::optional<std::vector<double>> numbers =
        single ? std::vector{*single} : typed_numbers(typed_.at(name));
    if (!numbers || numbers->empty())
      throw InputError(name, "{} is not a number.", in_quotes(typed_.at(name).toStdString()));
    lists[name] = *numbers;
  }
  return lists;
}

std::vector<std::size_t> RecipeForm::lengths() const {
  std::vector<std::size_t> steps;
  for (const double length : lengths_) {
    if (length != std::floor(length) || !Interval{0, 1e9}.contains(length))
      throw InputError("Time steps", "{} is not a whole number of steps.", length);
    steps.push_back(static_cast<std::size_t>(length));
  }
  return steps;
}

Simulation RecipeForm::make_data() const {
  Recipe recipe{.model = model(), .place = model().name};
  const std::vector<std::size_t> steps = lengths();
  if (steps.size() > 1) throw InputError("Time steps", "one data set has one length; lists are for studies.");
  for (const auto& [name, numbers] : values()) {
    if (numbers.size() > 1) throw InputError(name, "one data set has one value; lists are for studies.");
    recipe.values[name] = numbers.front();
  }
  if (from_fit_) {
    const ModelState& state = document_.models()[document_.focus().model];
    if (!state.fit || state.stale || !state.fit->verdict.trusted)
      throw InputError(model().name, "has no converged, current fit to draw on. Fit it first (Ctrl+R).");
    recipe.posterior = state.fit;
  }
  Random random(seed_);
  return simulate(
      design_from(document_.project().data, steps.empty() ? std::nullopt : std::optional(steps.front())),
      recipe, random);
}

Study RecipeForm::own_study() const {
  Study study{.title = "Data from " + model().name,
              .data = document_.project().data,
              .generators = {{.model = model(), .values = values(), .posterior = from_fit_}},
              .lengths = lengths(),
              .models = document_.project().models};
  // With two models, each way round is a question that the criteria and the likelihood-ratio test can answer.
  for (const ModelSpec& own : study.models) {
    if (study.models.size() == 2)
      study.questions.push_back({.name = own.name + " wins", .models = {own.name}});
  }
  if (!contains(parameter_names(), asked_of_)) return study;
  Question question{.name = fmt::format("{} {} {}", asked_of_, asks_above_ ? "above" : "below", limit_),
                    .model = model().name,
                    .parameter = asked_of_};
  (asks_above_ ? question.above : question.below) = limit_;
  study.questions.insert(study.questions.begin(), question);
  return study;
}

}  // namespace rookery::ui
