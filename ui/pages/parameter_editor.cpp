#include "pages/parameter_editor.hpp"

#include <fmt/format.h>

#include <QWheelEvent>

#include <utility>

#include "base/text.hpp"
#include "inference/elicitation.hpp"

namespace rookery::ui {
namespace {

constexpr int slider_reach = 40;

/// Leaves the wheel to the form that it is scrolled in.
class Slider : public QSlider {
 public:
  Slider() : QSlider(Qt::Horizontal) { setRange(-slider_reach, slider_reach); }

 protected:
  void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

const std::vector<Argument>& arguments_for(const PriorSpec& spec) {
  return find_named(distributions(), spec.distribution)->arguments;
}

TextField* loose_number(const QString& name, std::string_view help, const QString& placeholder) {
  auto* field =
      new TextField([](const QString& text) { return text.isEmpty() ? QString() : number_refusal(text); });
  field->setPlaceholderText(placeholder);
  describe(field, name, help);
  return field;
}

double number_in(const TextField& field) {
  if (const std::optional<double> number = typed_number(field.text())) return *number;
  throw std::domain_error("type a number in both boxes first.");
}

}  // namespace

ParameterEditor::ParameterEditor(Document& document, const std::function<void()>& on_level)
    : document_(document) {
  only_if([this] { return !place_.name.empty(); });
  add_note([this] { return info_ ? info_->help : describe(entry()); });
  add_grouping(on_level);
  add_rule();
  add_arguments();
  add_sliders();
  add_beliefs();
  only_if([this] { return !place_.name.empty(); });
  add_note([this] { return complaint_; }, Look::banner);
  QPushButton* reset = make_button(
      "Back to the default",
      "Remove what the project says about this, so that it takes the default, scaled to the data.",
      [this] {
        edit_entries([this](Entries& changed) {
          reset_rule(changed, place_);
          // Its being listed is what puts depletion in the model.
          if (place_ == ParameterPlace{"depletion"} && info_) set_entry(changed, place_.name, {});
        });
      },
      Look::quiet);
  only_if([this] {
    if (place_.name.empty()) return false;
    Entries after = entries();
    reset_rule(after, place_);
    return after != entries() &&
           (!info_ || stated_entry(declared(), after) != stated_entry(declared(), entries()));
  });
  add_wide(row_of({nullptr, reset}));
}

void ParameterEditor::show_parameter(const ParameterPlace& place) {
  if (place.listed_name() != place_.listed_name()) {
    complaint_.clear();
    place_ = place;
  }
  const auto look_up = [this] {
    return info_at(place_, all_declared(), entries(), document_.validation().data);
  };
  if (!look_up()) place_.level.clear();
  info_ = look_up();
  refresh();
}

ParameterEntry ParameterEditor::entry() const {
  if (document_.focused_model() == nullptr) return {};
  if (!info_ || find_named(all_declared(), place_.name) == nullptr) {
    const NamedEntry* own = find_named(entries(), place_.name);
    return own == nullptr ? ParameterEntry{} : own->entry;
  }
  ParameterEntry own = entry_at(place_, declared(), entries());
  if (std::holds_alternative<DefaultPrior>(own.rule)) own.rule = info_->default_prior;
  return own;
}

bool ParameterEditor::has_own_prior() const {
  return info_ && std::holds_alternative<PriorSpec>(entry().rule) && !is_random_effect(entry());
}

std::optional<Prior> ParameterEditor::prior() const {
  try {
    return has_own_prior() ? std::optional(make_prior(spec(), info()->domain)) : std::nullopt;
  } catch (const std::domain_error&) {
    return std::nullopt;  // the validator reports it
  }
}

template <class Kind>
void ParameterEditor::show_for() {
  only_if([this] { return info_ && std::holds_alternative<Kind>(entry().rule); });
}

void ParameterEditor::edit_entries(const std::function<void(Entries&)>& change, const QString& merge_key) {
  complaint_.clear();
  const QString name = qt(info_ ? info_->name : place_.name);
  document_.edit(
      "Change " + name, [&](Project& project) { change(project.models[document_.focus().model].parameters); },
      merge_key.isEmpty() ? merge_key : name + merge_key);
}

void ParameterEditor::set(const Rule& rule, const QString& merge_key) {
  edit_entries([&](Entries& changed) { set_rule(changed, declared(), place_, rule); }, merge_key);
}

Options ParameterEditor::levels() const {
  const ParameterEntry whole = stated_entry(declared(), entries());
  Options options{{"", "Every level"}};
  try {
    for (const ParameterInfo& own : levels_of(declared(), whole.by, document_.validation().data))
      options.push_back(
          {own.level, own.level + (find_named(*whole.levels, own.level) != nullptr ? " (its own)" : "")});
  } catch (const std::domain_error&) {
    return options;  // the validator reports it
  }
  return options;
}

std::string ParameterEditor::remark() const {
  const ParameterEntry whole = stated_entry(declared(), entries());
  if (!place_.level.empty() && find_named(*whole.levels, place_.level) == nullptr)
    return "A change here sets this level apart from the others.";
  if (!place_.level.empty()) return "";
  if (is_random_effect(whole))
    return "The levels are drawn from one distribution. Its arguments have their own priors, listed above.";
  return std::holds_alternative<DefaultPrior>(whole.rule)
             ? "Each level has its own default, scaled to its data, until you change this one for all."
             : "";
}

void ParameterEditor::add_grouping(const std::function<void()>& on_level) {
  const auto whole = [this] { return stated_entry(declared(), entries()); };
  const auto groupings = [this] { return groupings_for(declared(), document_.validation().data); };
  only_if([=, this] {
    return info_ && place_.argument.empty() && (!whole().by.empty() || !groupings().empty());
  });
  add_choice({"Values", "parameter.by", "One value for all, or one for each population, survey or group."},
             [=] {
               Options options{{"", "One, shared"}};
               for (const std::string& by : groupings()) options.push_back({by, "One for each " + by});
               return options;
             },
             {[=] { return whole().by; },
              [=, this](const std::string& by) {
                edit_entries([&](Entries& changed) {
                  set_grouping(changed, declared(), by, is_random_effect(whole()));
                });
              }});
  const auto has_levels = [=, this] { return info_ && place_.argument.empty() && !whole().by.empty(); };
  only_if([=, this] { return has_levels() && !declared().ordered_time; });
  add_check({"A random effect", "parameter.random",
             "The levels come from one distribution that is learnt from them all, so that those with few "
             "data borrow from the rest."},
            {[=] { return is_random_effect(whole()); },
             [=, this](const bool& on) {
               edit_entries([&](Entries& changed) { set_grouping(changed, declared(), whole().by, on); });
             }});
  only_if(has_levels);
  add_choice({"Prior for", "parameter.level", "Choose a level to give it a prior or a value of its own."},
             [this] { return levels(); },
             {[this] { return place_.level; },
              [this, on_level](const std::string& level) {
                place_.level = level;
                show_parameter(place_);
                on_level();
              }});
  add_note([this] { return remark(); });
}

void ParameterEditor::try_prior(const std::function<PriorSpec()>& make, const QString& merge_key) {
  try {
    set(make(), merge_key);
  } catch (const std::domain_error& error) {
    complaint_ = as_sentence(error.what()).toStdString();
  }
  refresh();
}

void ParameterEditor::choose_rule(const std::string& rule) {
  if (rule == "prior") set(DefaultPrior{});
  if (rule == "fixed") {
    const double middle = prior().value_or(make_prior(info()->default_prior, info()->domain)).quantile(0.5);
    set(Fixed{info()->ordered_time
                  ? middle
                  : (abs(middle) < 1e-12 && info()->domain.lower < 0 ? 0 : rounded(middle, 3))});
  }
  if (rule != "same_as") return;
  const Options all = partners();
  // The nearest name is the likeliest partner: r for r_2, sigma_proc for sigma_obs.
  const auto other = std::ranges::max_element(all, {}, [this](const Option& option) {
    const ParameterInfo* partner = find_named(all_declared(), option.key);
    return std::pair(std::ranges::mismatch(option.key, info()->name).in1 - option.key.begin(),
                     partner != nullptr && partner->domain == info()->domain);
  });
  if (other != all.end()) set(SameAs{other->key});
}

Options ParameterEditor::partners() const {
  Options others;
  for (const Option& level : place_.level.empty() ? Options{} : levels()) {
    if (!level.key.empty() && level.key != place_.level)
      others.push_back({place_.name + "[" + level.key + "]", level.key});
  }
  for (const ParameterInfo& other : all_declared()) {
    // A level or a hyperparameter is one value, so it cannot follow a parameter that has several.
    const bool fits = place_ == ParameterPlace{place_.name} || stated_entry(other, entries()).by.empty();
    if (other.name != place_.name && fits) others.push_back({other.name, other.title()});
  }
  return others;
}

void ParameterEditor::choose_distribution(const std::string& name) {
  const Distribution& distribution = *find_named(distributions(), name);
  if (is_random_effect(entry()) && place_.level.empty()) {
    Entries estimated;
    for (const std::string& argument : names_in(distribution.arguments)) estimated.push_back({argument, {}});
    set(PriorSpec{.distribution = name, .arguments = {}, .hyperparameters = std::move(estimated)});
    return;
  }
  const Interval belief = belief_range(prior().value_or(make_prior(info()->default_prior, info()->domain)));
  PriorSpec chosen = prior_spec(name, distribution.resembling(0.5, 0.2));
  chosen.on = distribution.discrete ? PriorScale::value : spec().on;
  // The belief is kept as far as the new distribution can hold it.
  for (const Interval range : {belief, belief.within({belief.upper / 50, infinity})}) {
    try {
      chosen = prior_between(chosen, info()->domain, range);
      break;
    } catch (const std::domain_error&) {
      continue;
    }
  }
  set(chosen);
}

void ParameterEditor::add_rule() {
  only_if([this] { return info_.has_value(); });
  add_choice(
      {"It is", "parameter.rule", "A parameter is estimated under a prior, known, or tied to another."},
      [] {
        return Options{{"prior", "Estimated"}, {"fixed", "Fixed"}, {"same_as", "The same as another"}};
      },
      {[this] {
         return std::array{"prior", "fixed", "same_as", "prior"}.at(entry().rule.index());
       },
       [this](const std::string& rule) { choose_rule(rule); }});
  show_for<Fixed>();
  add_number({"Value", "parameter.fixed", "The value that the parameter is known to have."},
             {[this] { return std::get<Fixed>(entry().rule).value; },
              [this](const std::optional<double>& value) { set(Fixed{value.value_or(0)}, "value"); }});
  show_for<SameAs>();
  add_choice({"Same as", "parameter.same_as", "The parameter whose value it takes."},
             [this] { return partners(); },
             {[this] { return std::get<SameAs>(entry().rule).name; },
              [this](const std::string& other) { set(SameAs{other}); }});
}

void ParameterEditor::add_arguments() {
  const auto estimated = [this] { return info_ && std::holds_alternative<PriorSpec>(entry().rule); };
  const auto change = [this](const QString& merge_key, const std::function<void(PriorSpec&)>& apply) {
    PriorSpec changed = spec();
    apply(changed);
    set(changed, merge_key);
  };
  only_if(estimated);
  add_choice({"Prior", "parameter.prior", "What you believed about the parameter before seeing these data."},
             [] { return options_in(distributions()); },
             {[this] { return spec().distribution; },
              [this](const std::string& name) { choose_distribution(name); }});
  for (std::size_t i = 0; i < arguments_.size(); ++i) {
    const QString key = QString("parameter.argument%1").arg(i + 1);
    const auto name = [this, i] { return std::string(arguments_for(spec())[i].name); };
    only_if([=, this] {
      return estimated() && i < arguments_for(spec()).size() && spec().arguments.contains(name());
    });
    arguments_.at(i) =
        add_number({"Argument", key, "An argument of the prior, as R names it."},
                   {[=, this] {
                      relabel(arguments_.at(i), qt(arguments_for(spec())[i].label));
                      return spec().arguments.at(name());
                    },
                    [=](const std::optional<double>& value) {
                      change(key, [&](PriorSpec& s) { s.arguments[name()] = value.value_or(0); });
                    }});
  }
  // Bounds on one level of a random effect would give it hyperparameters of its own.
  const auto can_be_cut = [=, this] { return estimated() && (has_own_prior() || place_.level.empty()); };
  only_if(can_be_cut);
  const auto bound_of = [=, this](std::optional<double> PriorSpec::*member, const QString& key) {
    return Binding<std::optional<double>>{
        [=, this] { return spec().*member; },
        [=](const std::optional<double>& value) { change(key, [&](PriorSpec& s) { s.*member = value; }); }};
  };
  add_number({"Not below", "parameter.lower", "Cuts the prior off below this value.", "No limit"},
             bound_of(&PriorSpec::lower, "lower"));
  add_number({"Not above", "parameter.upper", "Cuts the prior off above this value.", "No limit"},
             bound_of(&PriorSpec::upper, "upper"));
  only_if([=, this] {
    const bool is_spread = place_.argument.empty()
                               ? place_.name.starts_with("sigma") || place_.name.starts_with("se_")
                               : place_.argument.starts_with("s");
    return can_be_cut() && (spec().on != PriorScale::value || is_spread);
  });
  add_enum<PriorScale>({"Stated for", "parameter.on",
                        "Published priors for errors are often on the variance or the precision. Results "
                        "still report the parameter itself."},
                       {[this] { return spec().on; },
                        [=](const std::optional<PriorScale>& on) {
                          change({}, [&](PriorSpec& s) { s.on = on.value_or(PriorScale::value); });
                        }});
}

void ParameterEditor::add_sliders() {
  shift_ = new Slider;
  width_ = new Slider;
  const auto recentre = [this] {
    if (!has_own_prior() || spec() == slid_) return;
    anchor_ = slid_ = spec();
    for (QSlider* slider : {shift_, width_}) {
      const QSignalBlocker quiet(slider);
      slider->setValue(0);
    }
  };
  only_if([this] { return prior() || shift_->isSliderDown() || width_->isSliderDown(); });
  add_field({"Move", "parameter.move",
             "Drag the prior to lower or higher values. A quick model is refitted as you go."},
            shift_, recentre);
  add_field({"Widen", "parameter.widen", "Drag left to make the prior surer, and right to make it vaguer."},
            width_, {});
  for (QSlider* slider : {shift_, width_})
    connect(slider, &QSlider::valueChanged, this, &ParameterEditor::slide);
}

void ParameterEditor::slide() {
  const double shift = 2.0 * shift_->value() / slider_reach;
  const double widening = std::pow(8, static_cast<double>(width_->value()) / slider_reach);
  try_prior(
      [&] {
        return slid_ = shift == 0 && widening == 1 ? anchor_
                                                   : prior_moved(anchor_, info()->domain, shift, widening);
      },
      "slider");
}

void ParameterEditor::add_beliefs() {
  const auto add_pair = [this](const FieldInfo& field, TextField* first, TextField* second,
                               const std::function<PriorSpec(double, double)>& make) {
    const auto apply = [=, this] { try_prior([&] { return make(number_in(*first), number_in(*second)); }); };
    QPushButton* button = make_button("Set", field.help, apply);
    button->setAccessibleName("Set from " + field.label);
    connect(second, &QLineEdit::returnPressed, this, apply);
    auto* pair = new QWidget;
    pair->setLayout(row_of({first, second, button}));
    add_field(field, pair, [this, first, second, shown = std::string()]() mutable {
      if (std::exchange(shown, info()->name) == info()->name) return;
      for (TextField* box : {first, second}) {
        box->drop_refused();
        box->clear();
      }
    });
  };
  only_if([this] { return has_own_prior(); });
  add_heading("Or say what you believe");
  add_pair({"95% between", "parameter.between",
            "Sets the prior so that you are 95% sure that the value lies between these two."},
           loose_number("Belief from", "The lowest likely value.", "low"),
           loose_number("Belief to", "The highest likely value.", "high"), [this](double low, double high) {
             return prior_between(spec(), info()->domain, {low, high});
           });
  add_pair(
      {"Mean and CV", "parameter.moments", "Sets the prior from its mean and its coefficient of variation."},
      loose_number("Belief mean", "The mean.", "mean"),
      loose_number("Belief CV", "The standard deviation over the mean: 0.3 for 30%.", "0.3"),
      [this](double mean, double cv) { return prior_with_moments(spec(), info()->domain, mean, cv); });
}

}  // namespace rookery::ui
