#include "pages/classes/template_dialog.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "families/structured/templates.hpp"
#include "project/project_file.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

std::string reading_in_words(const ModelSpec& model, const Problems& problems) {
  const auto& spec = std::get<StageSpec>(model.options);
  Cells lines;
  if (spec.observation)
    lines.push_back("The counts are of " +
                    (spec.counted.empty() ? "all the classes" : "the class " + listed(spec.counted)) + ".");
  for (const SourceSpec& source : spec.sources) {
    lines.push_back(fmt::format(
        "{} is read as {}.{}", in_quotes(source.name), ascii_lower(entry_of(source.kind).label),
        source.first_time ? " Its occasion 1 is taken to be " + time_text(*source.first_time) + "." : ""));
  }
  for (const Problem& problem : problems) lines.push_back(as_sentence(problem.message).toStdString());
  return join(lines, "\n");
}

}  // namespace

TemplateDialog::TemplateDialog(QWidget* parent, Document& document)
    : QDialog(parent->window()),
      document_(document),
      form_(new Form),
      chosen_(structured::life_templates().front().name) {
  setWindowTitle("An integrated model from a template");
  setAttribute(Qt::WA_DeleteOnClose);
  form_->add_choice({"Animal", "template",
                     "The life cycle that is nearest to yours. Everything can be changed afterwards."},
                    [] { return options_in(structured::life_templates()); },
                    {[this] { return chosen_; },
                     [this](const std::string& name) {
                       chosen_ = name;
                       refresh();
                     }});
  form_->add_note([this] { return std::string(find_named(structured::life_templates(), chosen_)->help); });
  form_->add_wide(row_of({make_button("Add a table…", "Marked animals, broods, samples or further counts.",
                                      [this] {
                                        ask_to_open(this, "Add a table",
                                                    QString("Tables (%1)").arg(table_patterns),
                                                    [this](const Path& path) { add_table(path); });
                                      }),
                          nullptr}));
  form_->add_heading("What each table speaks of");
  QLabel* reading = make_label("");
  reading->setAccessibleName("How the tables are read");
  reading->setWordWrap(true);
  form_->add_wide(reading, [this, reading] { reading->setText(qt(reading_)); });
  QPushButton* add = make_button(
      "Add this model", "It becomes the model that the advice is from.",
      [this] {
        document_.edit("Add a model from a template", [this](Project& project) { project = with_model(); });
        document_.set_focus({document_.project().models.size() - 1});
        accept();
      },
      Look::primary);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(form_);
  layout->addStretch();
  layout->addLayout(row_of({nullptr, make_button("Cancel", "Change nothing.", [this] { reject(); }), add}));
  resize(560, 400);
  refresh();
}

Project TemplateDialog::with_model() const {
  Project project = document_.project();
  project.data.tables.insert(project.data.tables.end(), tables_.begin(), tables_.end());
  Problems ignored;
  ModelSpec model = structured::model_from(*find_named(structured::life_templates(), chosen_),
                                           Dataset(data_or_stand_in(project), ignored));
  project.advice.model = model.name = unused_name(model.name, names_in(project.models));
  project.models.push_back(std::move(model));
  return project;
}

void TemplateDialog::add_table(const Path& path) {
  FurtherTable further{unused_name(to_utf8(path.stem()), names_in(with_model().data.tables)),
                       to_utf8(path.filename())};
  Problems notes;
  load_further_table(further, path.parent_path(), notes);
  tables_.push_back(std::move(further));
  refresh();
  std::erase_if(notes, [](const Problem& own) { return own.severity == Severity::note; });
  if (!notes.empty())
    tell(this, "The table was added. Check how it was read.", qt(join(mapped(notes, &Problem::text), "\n")));
}

void TemplateDialog::refresh() {
  const Project project = with_model();
  Problems ignored;
  reading_ = reading_in_words(
      project.models.back(),
      build_model(project.models.back(), Dataset(data_or_stand_in(project), ignored)).problems);
  form_->refresh();
}

}  // namespace rookery::ui
