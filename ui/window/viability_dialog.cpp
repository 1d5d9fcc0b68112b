#include "window/viability_dialog.hpp"

#include "base/text.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_stages = 6;

struct NumberColumn {
  const char* title;
  const char* help;
  std::optional<double>& (*value)(StatedStage&);
};

template <auto Member>
std::optional<double>& of_stage(StatedStage& stage) {
  return stage.*Member;
}

template <auto Rate, auto Member>
std::optional<double>& of_rate(StatedStage& stage) {
  return stage.*Rate.*Member;
}

constexpr auto number_columns = std::to_array<NumberColumn>(
    {{"Number today", "It may be 0, as before a reintroduction.", of_stage<&StatedStage::number>},
     {"Survival", "The chance of living through one year, from 0 to 1.",
      of_rate<&StatedStage::survival, &StatedRate::mean>},
     {"Survival SD", "How unsure you are of the mean survival. Leave it empty if it is known.",
      of_rate<&StatedStage::survival, &StatedRate::sd>},
     {"Years in stage",
      "How long a survivor stays before it moves on. Survivors of the last stage stay in it.",
      of_stage<&StatedStage::years>},
     {"Recruits per adult",
      "How many of its young are alive in the first stage a year later. Leave it empty if the stage does not "
      "breed.",
      of_rate<&StatedStage::fecundity, &StatedRate::mean>},
     {"Recruits SD", "How unsure you are of the mean recruits. Leave it empty if it is known.",
      of_rate<&StatedStage::fecundity, &StatedRate::sd>}});

}  // namespace

ViabilityDialog::ViabilityDialog(QWidget* parent, const std::function<void(Project)>& open)
    : QDialog(parent->window()), form_(new Form), fault_(new Banner("viability fault")) {
  setWindowTitle("Viability analysis without data");
  setAttribute(Qt::WA_DeleteOnClose);
  auto* grid = new QGridLayout;
  grid->addWidget(make_label("Stage"), 0, 0);
  for (int column = 1; const NumberColumn& own : number_columns)
    grid->addWidget(make_label(own.title), 0, column++);
  for (std::size_t i = 0; i < most_stages; ++i) add_stage_row(*grid, i);
  add_settings();
  create_ = make_button(
      "Create", "Project this population. Everything can be changed afterwards, on the Models page.",
      [this, open] {
        Project project = viability_project(stated_);
        accept();
        open(std::move(project));
      },
      Look::primary);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(
      make_label("State a life cycle, youngest stage first. Count one sex, or both, but do the same in the "
                 "numbers and in the recruits. "
                 "Density dependence and catastrophes can be added afterwards, on the Models page.",
                 Look::hint));
  layout->addLayout(grid);
  layout->addWidget(form_);
  layout->addStretch();
  layout->addWidget(fault_);
  layout->addLayout(
      row_of({nullptr, make_button("Cancel", "Close this without making a project.", [this] { reject(); }),
              create_}));
  resize(820, 440);
  refresh();
}

void ViabilityDialog::add_stage_row(QGridLayout& grid, std::size_t index) {
  const int row = static_cast<int>(index) + 1;
  const auto add = [&](int column, const QString& title, std::string_view help,
                       const std::function<QString()>& text, const TextField::Accept& take) {
    auto* field = new TextField([this, take](const QString& typed) {
      QString refusal = take(typed);
      refresh();
      return refusal;
    });
    describe(field, QString("%1 of stage %2").arg(title).arg(row), help);
    grid.addWidget(field, row, column);
    const bool is_years = title == "Years in stage";
    refreshes_.emplace_back([=, this] {
      field->setVisible(index + (is_years ? 1 : 0) < stated_.stages.size());
      if (index < stated_.stages.size()) field->show_value(text());
    });
  };
  add(
      0, "Name", "Such as juvenile or adult.", [=, this] { return qt(stated_.stages[index].name); },
      [=, this](const QString& typed) {
        stated_.stages[index].name = typed.trimmed().toStdString();
        return QString();
      });
  for (int column = 1; const NumberColumn& own : number_columns) {
    add(
        column++, own.title, own.help,
        [=, this] {
          const std::optional<double> value = own.value(stated_.stages[index]);
          return value ? qt(exact_text(*value)) : QString();
        },
        [=, this](const QString& typed) {
          if (!typed.trimmed().isEmpty() && !typed_number(typed)) return number_refusal(typed);
          own.value(stated_.stages[index]) = typed_number(typed);
          return QString();
        });
  }
}

void ViabilityDialog::add_settings() {
  const auto setting = [this](std::optional<double> StatedLifeCycle::*member) {
    return Binding<std::optional<double>>{[=, this] { return stated_.*member; },
                                          [=, this](const std::optional<double>& value) {
                                            stated_.*member = value;
                                            refresh();
                                          }};
  };
  form_->add_choice({"Stages", "viability.stages", "How many the life cycle has."},
                    [] {
                      Options options;
                      for (std::size_t count = 2; count <= most_stages; ++count)
                        options.push_back({std::to_string(count), std::to_string(count)});
                      return options;
                    },
                    {[this] { return std::to_string(stated_.stages.size()); },
                     [this](const std::string& count) {
                       set_stage_count(static_cast<std::size_t>(parse_number(count).value_or(2)));
                     }});
  form_->add_number({"Yearly variation in survival", "viability.survival",
                     "The SD of its log odds between good and bad years. At 0.3, a survival of 0.8 lies "
                     "between 0.69 and 0.88 in 19 years of 20.",
                     "An SD, such as 0.3"},
                    setting(&StatedLifeCycle::survival_variation));
  form_->add_number(
      {"Yearly variation in recruits", "viability.breeding",
       "The SD of their log between good and bad years, which is about their CV.", "An SD, such as 0.3"},
      setting(&StatedLifeCycle::breeding_variation));
  form_->add_number({"Years ahead", "viability.years", "How far to project."},
                    setting(&StatedLifeCycle::years));
  form_->add_number({"Quasi-extinct at", "viability.threshold",
                     "A size so low that reaching it counts as losing the population.", "The last animal"},
                    setting(&StatedLifeCycle::threshold));
}

/// Stages come and go just before the last, so that what was typed for the adults stays theirs.
void ViabilityDialog::set_stage_count(std::size_t count) {
  std::vector<StatedStage>& stages = stated_.stages;
  while (stages.size() > count) stages.erase(stages.end() - 2);
  while (stages.size() < count)
    stages.insert(stages.end() - 1,
                  {stages.size() == 2 ? "subadult" : fmt::format("subadult {}", stages.size() - 1)});
  refresh();
}

void ViabilityDialog::refresh() {
  for (const auto& refresh_field : refreshes_) refresh_field();
  form_->refresh();
  std::string fault;
  try {
    viability_project(stated_);
  } catch (const InputError& error) {
    fault = error.problems().front().text();
  }
  fault_->say(fault, Tone::caution);
  create_->setEnabled(fault.empty());
}

}  // namespace rookery::ui
