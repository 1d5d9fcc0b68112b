#include "pages/parameter_editor.hpp"

#include <fmt/format.h>

#include <QWheelEvent>

#include <utility>

#include "analysis/elicitation.hpp"
#include "base/text.hpp"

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
  auto* field = new TextField([](const QString& text) { return text.isEmpty() || typed_number(text); });
  field->setPlaceholderText(placeholder);
  describe(field, name, help);
  return field;
}

double number_in(const TextField& field) {
  if (const std::optional<double> number = typed_number(field.text())) return *number;
  throw std::domain_error("type a number in both boxes first.");
}

}  // namespace

ParameterEditor::ParameterEditor(Document& document) : document_(document) {
  only_if([this] { return !name_.empty(); });
  add_note([this] { return is_editable() ? info()->help : describe(entry()); });
  add_rule();
  add_arguments();
  add_sliders();
  add_beliefs();
  only_if([this] { return !name_.empty(); });
  add_note([this] { return complaint_; }, Look::banner);
  QPushButton* reset = make_button(
      "Back to the default",
      "Remove what the project says about this parameter, so that it takes the default, scaled to the data.",
      [this] {
        document_.edit("Reset " + qt(name_), [this](Project& project) {
          Entries& entries = project.models[document_.focus().model].parameters;
          std::erase_if(entries, [this](const NamedEntry& entry) { return entry.name == name_; });
          // Its being listed is what puts depletion in the model.
          if (name_ == "depletion" && info() != nullptr) set_entry(entries, name_, {});
        });
      },
      Look::quiet);
  only_if([this] {
    const NamedEntry* own =
        name_.empty() ? nullptr : find_named(document_.focused_model()->parameters, name_);
    return own != nullptr && (own->entry != ParameterEntry{} || info() == nullptr);
  });
  add_wide(row_of({nullptr, reset}));
}

void ParameterEditor::show_parameter(const std::string& name) {
  if (std::exchange(name_, name) != name) complaint_.clear();
  refresh();
}

const ParameterInfo* ParameterEditor::info() const {
  return document_.focused_model() == nullptr
             ? nullptr
             : find_named(document_.validation().models[document_.focus().model].parameters, name_);
}

ParameterEntry ParameterEditor::entry() const {
  if (document_.focused_model() == nullptr) return {};
  const Entries& entries = document_.focused_model()->parameters;
  if (info() != nullptr) return resolved_entry(*info(), entries);
  const NamedEntry* own = find_named(entries, name_);
  return own == nullptr ? ParameterEntry{} : own->entry;
}

std::optional<Prior> ParameterEditor::prior() const {
  try {
    if (is_editable() && std::holds_alternative<PriorSpec>(entry().rule))
      return make_prior(spec(), info()->domain);
  } catch (const std::domain_error&) {
    return std::nullopt;  // the validator reports it
  }
  return std::nullopt;
}

bool ParameterEditor::is_editable() const {
  const ParameterEntry now = entry();
  const auto* estimated = std::get_if<PriorSpec>(&now.rule);
  return info() != nullptr && now.by.empty() && now.levels->empty() &&
         (estimated == nullptr || estimated->hyperparameters->empty());
}

template <class Rule>
void ParameterEditor::show_for() {
  only_if([this] { return is_editable() && std::holds_alternative<Rule>(entry().rule); });
}

void ParameterEditor::set(const decltype(ParameterEntry::rule)& rule, const QString& merge_key) {
  complaint_.clear();
  document_.edit(
      "Change " + qt(name_),
      [&](Project& project) { set_entry(project.models[document_.focus().model].parameters, name_, {rule}); },
      merge_key.isEmpty() ? merge_key : qt(name_) + merge_key);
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
  const std::vector<ParameterInfo>& all = document_.validation().models[document_.focus().model].parameters;
  // The nearest name is the likeliest partner: r for r_2, sigma_proc for sigma_obs.
  const auto other = std::ranges::max_element(all, {}, [this](const ParameterInfo& p) {
    return std::pair(p.name == name_ ? -1 : std::ranges::mismatch(p.name, name_).in1 - p.name.begin(),
                     p.domain == info()->domain);
  });
  set(SameAs{other->name});
}

void ParameterEditor::choose_distribution(const std::string& name) {
  const Distribution& distribution = *find_named(distributions(), name);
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
  only_if([this] { return is_editable(); });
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
  add_choice(
      {"Same as", "parameter.same_as", "The parameter whose value it takes."},
      [this] {
        Options others;
        for (const ParameterInfo& other : document_.validation().models[document_.focus().model].parameters) {
          if (other.name != name_) others.push_back({other.name, other.title()});
        }
        return others;
      },
      {[this] { return std::get<SameAs>(entry().rule).name; },
       [this](const std::string& other) { set(SameAs{other}); }});
}

void ParameterEditor::add_arguments() {
  const auto estimated = [this] { return is_editable() && std::holds_alternative<PriorSpec>(entry().rule); };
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
    only_if([=, this] { return estimated() && i < arguments_for(spec()).size(); });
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
  only_if(estimated);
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
    return estimated() &&
           (spec().on != PriorScale::value || name_.starts_with("sigma") || name_.starts_with("se_"));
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
    if (spec() == slid_) return;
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
      if (std::exchange(shown, name_) == name_) return;
      first->clear();
      second->clear();
    });
  };
  show_for<PriorSpec>();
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
