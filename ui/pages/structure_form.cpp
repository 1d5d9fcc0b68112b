#include "pages/structure_form.hpp"

#include "model/starter.hpp"
#include "pages/abundance_form.hpp"
#include "pages/classes/class_form.hpp"
#include "pages/curve_form.hpp"
#include "pages/site_form.hpp"

namespace rookery::ui {
namespace {

Form* identity_form(Document& document) {
  auto* form = new Form;
  form->set_label_width(option_label_width);
  form->only_if([&document] { return document.focused_model() != nullptr; });
  form->add_text({"Name", "models.name", "What the model is called in tables and plots."},
                 {[&document] { return document.focused_model()->name; },
                  [&document](const std::string& name) {
                    document.edit(
                        "Rename the model",
                        [&](Project& project) {
                          std::string& own = project.models[document.focus().model].name;
                          if (!own.empty() && project.advice.model == own) project.advice.model = name;
                          own = name;
                        },
                        "Rename the model");
                  }});
  form->add_choice(
      {"Kind", "models.family", "The family of models. Changing it starts from that family's defaults."},
      [] {
        Options options;
        for (const Family* family : families())
          options.push_back(
              {std::string(family->name), std::string(family->label), std::string(family->help)});
        return options;
      },
      {[&document] { return std::string(document.focused_model()->family()); },
       [&document](const std::string& name) {
         document.edit("Change the kind of model", [&](Project& project) {
           ModelSpec& model = project.models[document.focus().model];
           const Family* family = *std::ranges::find(families(), name, &Family::name);
           const ModelSpec fresh = family->candidates(document.validation().data).front();
           model.options = fresh.options;
           model.parameters = fresh.parameters;
         });
       }});
  return form;
}

}  // namespace

StructureForm::StructureForm(Document& document)
    : forms_{identity_form(document), new AbundanceForm(document), new SiteForm(document),
             new CurveOptionsForm(document)},
      class_tabs_(new QTabBar),
      class_forms_{life_cycle_form(document), influence_form(document), source_form(document),
                   loss_form(document)} {
  describe(class_tabs_, "Parts of the model", "A stage or age model's options, in four parts.");
  for (const char* title : {"Life", "Influences", "Data", "Losses"}) class_tabs_->addTab(title);
  class_tabs_->setUsesScrollButtons(false);
  connect(class_tabs_, &QTabBar::currentChanged, this, &StructureForm::refresh);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(5);
  for (Form* form : forms_) layout->addWidget(form);
  layout->addWidget(class_tabs_);
  for (Form* form : class_forms_) layout->addWidget(form);
}

void StructureForm::refresh() {
  for (Form* form : forms_) {
    form->refresh();
    form->setVisible(!form->is_blank());
  }
  Form* front = class_forms_.at(static_cast<std::size_t>(class_tabs_->currentIndex()));
  front->refresh();
  class_tabs_->setVisible(!front->is_blank());
  for (Form* form : class_forms_) form->setVisible(form == front && !front->is_blank());
}

void StructureForm::turn_to(const std::string& place) {
  const QString key = "models." + qt(place).section('.', 1, 1).section('[', 0, 0);
  for (std::size_t i = 0; i < class_forms_.size(); ++i) {
    if (class_forms_[i]->findChild<QWidget*>(key) != nullptr)
      class_tabs_->setCurrentIndex(static_cast<int>(i));
  }
}

}  // namespace rookery::ui
