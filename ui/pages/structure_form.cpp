#include "pages/structure_form.hpp"

#include "model/starter.hpp"
#include "pages/abundance_form.hpp"
#include "pages/site_form.hpp"

namespace rookery::ui {
namespace {

Form* identity_form(Document& document) {
  auto* form = new Form;
  form->set_label_width(option_label_width);
  form->only_if([&document] { return document.focused_model() != nullptr; });
  form->add_text({"Name", "models.name", "What the model is called in tables and plots."},
                 bound(
                     document, "Rename the model", [&document](auto& project) -> auto& {
                       return project.models[document.focus().model].name;
                     }));
  form->add_choice(
      {"Kind", "models.family", "The family of models. Changing it starts from that family's defaults."},
      [] { return options_in(families()); },
      {[&document] { return std::string(document.focused_model()->family()); },
       [&document](const std::string& name) {
         document.edit("Change the kind of model", [&](Project& project) {
           ModelSpec& model = project.models[document.focus().model];
           const ModelSpec fresh =
               find_named(families(), name)->candidates(document.validation().data).front();
           model.options = fresh.options;
           model.parameters = fresh.parameters;
         });
       }});
  form->add_note(
      [&document] {
        const auto* spec = std::get_if<StockRecruitSpec>(&document.focused_model()->options);
        return spec == nullptr ? "" : "Curve: " + spec->curve;
      },
      Look::banner);
  return form;
}

}  // namespace

StructureForm::StructureForm(Document& document)
    : forms_{identity_form(document), new AbundanceForm(document), new SiteForm(document)} {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(5);
  for (Form* form : forms_) layout->addWidget(form);
}

void StructureForm::refresh() {
  for (Form* form : forms_) {
    form->refresh();
    form->setVisible(!form->is_blank());
  }
}

}  // namespace rookery::ui
