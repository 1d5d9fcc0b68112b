#include "pages/classes/class_form.hpp"

namespace rookery::ui {
namespace {

class LossForm : public ClassForm {
 public:
  explicit LossForm(Document& document) : ClassForm(document) {
    add_process_error(
        "Multiplies the classes after each step. Without it, the life cycle is followed exactly.");
    add_classes(
        {"    Only of", "models.struck",
         "The classes that process error and catastrophes strike. With no tick, all."},
        [](auto& s) -> auto& { return s.struck; });
    add_harvest_switch();
    show_if({});
    add_classes(
        {"Harvest from", "models.harvested",
         "The classes that the harvest column and the scenarios take from, in proportion to their numbers. "
         "With no tick, all."},
        [](auto& s) -> auto& { return s.harvested; });
    add_further_harvests();
  }

 private:
  [[nodiscard]] std::size_t shown() const { return std::min(selected_, spec().harvests.size() - 1); }

  [[nodiscard]] Cells harvest_columns() const {
    Cells columns(spec().harvests.size());
    std::ranges::transform(spec().harvests, columns.begin(), &ClassHarvest::column);
    return columns;
  }

  void set_harvest_columns(const Cells& columns) {
    edit("Change the harvests", [&](StructuredSpec& s) {
      std::erase_if(s.harvests, [&](const ClassHarvest& own) { return !contains(columns, own.column); });
      for (const std::string& column : columns) {
        if (std::ranges::count(s.harvests, column, &ClassHarvest::column) > 0) continue;
        selected_ = s.harvests.size();
        s.harvests.push_back({column});
      }
    });
  }

  void add_further_harvests() {
    show_if([this](const StructuredSpec& s) { return !s.harvests.empty() || !spare_columns().empty(); });
    add_ticks({"More harvests", "models.harvests",
               "Columns of the main table that were each taken from classes of their own."},
              [this] { return spare_columns(); },
              {[this] { return harvest_columns(); },
               [this](const Cells& columns) { set_harvest_columns(columns); }});
    show_if([](const StructuredSpec& s) { return s.harvests.size() > 1; });
    add_choice(
        {"    For", "models.harvest_column", "The harvest whose classes are below."},
        [this] { return options_from(harvest_columns()); },
        {[this] { return spec().harvests[shown()].column; },
         [this](const std::string& column) {
           selected_ = static_cast<std::size_t>(
               std::ranges::find(spec().harvests, column, &ClassHarvest::column) - spec().harvests.begin());
           refresh();
         }});
    show_if([](const StructuredSpec& s) { return !s.harvests.empty(); });
    add_classes(
        {"    Taken from", "models.harvests.classes", "With no tick, all."}, [this](auto& s) -> auto& {
          return s.harvests[shown()].classes;
        });
  }

  std::size_t selected_ = 0;
};

}  // namespace

Form* loss_form(Document& document) { return new LossForm(document); }

}  // namespace rookery::ui
