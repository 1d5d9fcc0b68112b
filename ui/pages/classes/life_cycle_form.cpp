#include "document/class_edits.hpp"
#include "pages/classes/class_form.hpp"
#include "pages/classes/life_cycle_view.hpp"
#include "pages/classes/matrix_dialog.hpp"

namespace rookery::ui {
namespace {

class LifeCycleForm : public ClassForm {
 public:
  explicit LifeCycleForm(Document& document) : ClassForm(document) {
    add_stages();
    add_ages();
    show_if([this](const StructuredSpec& /*s*/) { return classes().size() > 0; });
    auto* drawing = new LifeCycleView;
    add_wide(drawing, [this, drawing] { drawing->show_model(*this->document().focused_model()); });
    add_wide(row_of(
        {nullptr, make_button("Edit the matrix…", "Name the stages, and fix, share or estimate each rate.",
                              [this] { (new MatrixDialog(this, this->document()))->open(); })}));
    add_schedules();
    show_if({});
    add_enum<FirstState>({"First numbers", "models.first_state",
                          "How the population is shared among the classes at the first time."},
                         option<std::optional<FirstState>>(
                             "Change the first numbers", [](auto& s) -> auto& { return s.first_state; }));
    add_switch({"Survival rises from class to class", "models.ordered_survival",
                "Orders the survivals, which helps when only totals were counted."},
               &StructuredSpec::ordered_survival);
    add_switch({"Counted just before breeding", "models.pre_breeding",
                "The young must survive a step, at a rate of their own, to join the first class."},
               &StructuredSpec::pre_breeding);
    add_switch(
        {"Immigration", "models.immigration", "Newcomers join the first class, in proportion to the adults."},
        &StructuredSpec::immigration);
    add_switch({"A steady number of immigrants", "models.immigrants",
                "Newcomers join the first class, however few are here."},
               &StructuredSpec::immigrants);
    add_switch({"Two sexes", "models.two_sexes",
                "Each class has females and males, and breeding fails if males are too few."},
               &StructuredSpec::two_sexes);
    add_switch({"Each animal has its own luck", "models.demographic",
                "Demographic stochasticity, in the fit and in projections. Without it, a small population's "
                "risk is understated."},
               &StructuredSpec::demographic);
    add_switch({"Recruits do not depend on adults", "models.constant_recruitment",
                "A mean recruitment, as is usual for fish. It understates the risk of extinction."},
               &StructuredSpec::constant_recruitment);
  }

 private:
  template <class Spec>
  void edit_family(const QString& description, const std::function<void(Spec&)>& change) {
    edit(
        description, [&](StructuredSpec& s) { change(static_cast<Spec&>(s)); }, description);
  }

  void add_stages() {
    show_if([this](const StructuredSpec& /*s*/) { return std::holds_alternative<StageSpec>(family()); });
    add_choice({"Stages", "models.stages", "How many there are. New ones go before the last."},
               [] {
                 Cells counts;
                 for (int count = 2; count <= structured::most_classes; ++count)
                   counts.push_back(std::to_string(count));
                 return options_from(counts);
               },
               {[this] { return std::to_string(std::get<StageSpec>(family()).stages.size()); },
                [this](const std::string& count) {
                  edit_family<StageSpec>("Change the stages",
                                         [&](StageSpec& s) { set_stage_count(s, std::stoul(count)); });
                }});
  }

  template <class Value, class Own>
  Binding<Value> age_option(const QString& description, Own AgeSpec::*member) {
    return {[this, member] { return converted<Value>(std::get<AgeSpec>(family()).*member); },
            [=, this](const Value& value) {
              amend(description,
                    [&](StructuredSpec& s) { static_cast<AgeSpec&>(s).*member = converted<Own>(value); });
            }};
  }

  void add_ages() {
    using Whole = std::optional<std::uint64_t>;
    show_if([this](const StructuredSpec& /*s*/) { return std::holds_alternative<AgeSpec>(family()); });
    add_whole({"Oldest age", "models.ages", "The classes are the ages from 1 to this, which is at most 100."},
              age_option<Whole>("Change the oldest age", &AgeSpec::ages));
    add_whole({"Adult from", "models.maturity", "The first age that breeds."},
              age_option<Whole>("Change the age at maturity", &AgeSpec::maturity));
    add_check({"The oldest live on (a plus group)", "models.plus_group",
               "Otherwise all die of old age after the last class."},
              age_option<bool>("Change the plus group", &AgeSpec::plus_group));
  }

  [[nodiscard]] Schedule schedule(Rate rate) const {
    return structured::schedule_of(rate, spec(), classes());
  }

  void edit_schedule(Rate rate, const std::function<void(Schedule&)>& change) {
    Schedule changed = schedule(rate);
    change(changed);
    edit("Change a schedule", [&](StructuredSpec& s) { s.rates[rate] = changed; });
  }

  void add_schedules() {
    for (const auto& named : names_of(Rate{})) {
      const Rate rate = named.value;
      const QString key = "models.rates." + qt(named.name);
      const auto is_in_model = [this, rate](const StructuredSpec& s) {
        return s.rates.contains(rate) ||
               std::ranges::any_of(built().parameters, [&](const ParameterInfo& info) {
                 return info.name.substr(0, info.name.find('[')) == name_of(rate);
               });
      };
      show_if(is_in_model);
      add_enum<RateLayout>({qt(named.label), key, "How the rate differs between the classes."},
                           {[=, this] { return schedule(rate).by; },
                            [=, this](const std::optional<RateLayout>& by) {
                              edit_schedule(rate, [&](Schedule& s) { s = {by.value_or(s.by)}; });
                            }});
      show_if([=, this](const StructuredSpec& s) {
        return is_in_model(s) && schedule(rate).by == RateLayout::smooth;
      });
      add_choice({"    Tends to be", key + ".order",
                  "The shape that the penalty favours: first, second or third differences."},
                 [] {
                   return Options{{"1", "Level"}, {"2", "A straight line"}, {"3", "A parabola"}};
                 },
                 {[=, this] { return std::to_string(schedule(rate).order); },
                  [=, this](const std::string& order) {
                    edit_schedule(rate, [&](Schedule& s) { s.order = std::stoi(order); });
                  }});
      add_enum<Monotone>({"    Direction", key + ".monotone", "Forces the schedule one way.", "Either"},
                         {[=, this] { return schedule(rate).monotone; },
                          [=, this](const std::optional<Monotone>& way) {
                            edit_schedule(rate, [&](Schedule& s) { s.monotone = way; });
                          }});
    }
  }
};

}  // namespace

Form* life_cycle_form(Document& document) { return new LifeCycleForm(document); }

}  // namespace rookery::ui
