#include <QDialog>

#include "base/text.hpp"
#include "document/class_edits.hpp"
#include "families/structured/source_table.hpp"
#include "pages/classes/class_form.hpp"
#include "project/project_file.hpp"
#include "widgets/dialogs.hpp"
#include "widgets/item_list.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {
namespace {

void show_cells(QWidget* parent, const std::string& name, const Table& table) {
  auto* dialog = new QDialog(parent->window());
  dialog->setWindowTitle(qt(name));
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  auto* view = new ResultView("Source table", "The table as it was read. It is saved inside the project.");
  view->show_table(as_result_table(name, table));
  auto* layout = new QVBoxLayout(dialog);
  layout->addWidget(view);
  layout->addLayout(
      row_of({nullptr, make_button("Close", "Back to the model.", [dialog] { dialog->accept(); })}));
  dialog->resize(720, 480);
  dialog->open();
}

constexpr const char* weight_help =
    "At 1 the data count as they stand, and at 0.5 as half as much data would.";

class SourceForm : public ClassForm {
 public:
  explicit SourceForm(Document& document) : ClassForm(document) {
    add_counting_error(
        "How the main table's counts stray from the real numbers. Without it, they are not used.");
    show_if([](const StructuredSpec& s) { return s.exact_counts || (!s.observation && s.process); });
    add_switch({"The counts are exact", "models.exact_counts", "Fit them with process error alone."},
               &StructuredSpec::exact_counts);
    show_if([](const StructuredSpec& s) { return s.observation || s.exact_counts; });
    add_classes(
        {"    Counts are of", "models.counted",
         "Tick the first class, say, if only pups were counted. With no tick, all."},
        [](auto& s) -> auto& { return s.counted; });
    show_if([](const StructuredSpec& s) { return s.observation && (!s.sources.empty() || !s.use_counts); });
    add_switch(
        {"Use the counts", "models.use_counts", "Switch them off and refit to see what they contribute."},
        &StructuredSpec::use_counts);
    add_number({"    Their weight", "models.count_weight", weight_help},
               option<std::optional<double>>(
                   "Change the counts' weight", [](auto& s) -> auto& { return s.count_weight; }));
    show_if({});
    add_heading("Further data");
    add_list();
    add_identity();
    add_columns();
    add_labels();
    add_errors();
  }

 private:
  [[nodiscard]] std::size_t shown() const { return std::min(selected_, spec().sources.size() - 1); }
  [[nodiscard]] const SourceSpec& source() const { return spec().sources[shown()]; }
  [[nodiscard]] Table table() const { return structured::table_for(source(), counts()).value_or(Table{}); }

  void show_for(const std::function<bool(const SourceSpec&)>& condition) {
    show_if([=, this](const StructuredSpec& s) {
      return !s.sources.empty() && (!condition || condition(source()));
    });
  }

  template <class Value, class Own>
  Binding<Value> own(const QString& description, Own SourceSpec::*member) {
    return option<Value>(
        description, [ this, member ](auto& s) -> auto& { return s.sources[shown()].*member; });
  }

  void append(SourceSpec added) {
    selected_ = spec().sources.size();
    added.name = unused_name(added.name, names_in(spec().sources));
    edit("Add a source", [&](StructuredSpec& s) { s.sources.push_back(added); });
  }

  void add_file(const Path& path) {
    FurtherTable further{to_utf8(path.stem()), to_utf8(path.filename())};
    Problems notes;
    load_further_table(further, path.parent_path(), notes);
    selected_ = spec().sources.size();
    document().edit("Add a table",
                    [&](Project& project) { add_source(project, document().focus().model, further); });
    Cells lines(notes.size());
    std::ranges::transform(notes, lines.begin(), &Problem::text);
    if (!lines.empty()) tell(this, "The table was added. Check how it was read.", qt(join(lines, "\n")));
  }

  void ask_for_source() {
    ask(this, "Where are the further data?",
        "They can be counts of some classes, composition samples, marked animals or broods.",
        {{"In another file…",
          [this] {
            ask_to_open(this, "Add a table", QString("Tables (%1)").arg(table_patterns),
                        [this](const Path& path) { add_file(path); });
          }},
         {"In the main table", [this] {
            append({"further data", structured::likely_kind(document().project().data.table)});
          }}});
  }

  void add_list() {
    const auto select = [this](std::size_t index) {
      selected_ = index;
      refresh();
    };
    const auto remove = [this] {
      document().edit("Remove a source", [this](Project& project) {
        remove_source(project, document().focus().model, shown());
      });
    };
    auto* list = new ItemList("source", "models.sources",
                              {select, [this] { ask_for_source(); }, [this] { append(source()); }, remove});
    add_wide(list, [this, list] {
      std::vector<ItemList::Item> items;
      for (const SourceSpec& each : spec().sources)
        items.push_back({each.name, each.use ? "" : "switched off"});
      list->show_items(items, shown());
    });
  }

  void add_identity() {
    show_for({});
    add_check(
        {"Use this source", "models.sources.use", "Switch it off and refit to see what it contributes."},
        own<bool>("Switch a source", &SourceSpec::use));
    add_text(
        {"Called", "models.sources.name", "What the source is called in tables, plots and its parameters."},
        {[this] { return source().name; },
         [this](const std::string& name) {
           document().edit(
               "Rename a source",
               [&](Project& project) {
                 rename_source(project.models[document().focus().model], shown(), name);
               },
               "source");
         }});
    add_enum<SourceKind>(
        {"Holds", "models.sources.kind", "The kind of data in the table."},
        {[this] { return source().kind; },
         [this](const std::optional<SourceKind>& kind) {
           edit("Change a source's kind", [&](StructuredSpec& s) {
             SourceSpec& changed = s.sources[shown()];
             changed = {changed.name, kind.value_or(changed.kind), changed.table, changed.use};
           });
         }});
    add_choice(
        {"Table", "models.sources.table", "The table that it reads."},
        [this] {
          return with_blank("The main table", options_from(names_in(document().project().data.tables)));
        },
        own<std::string>("Change a source's table", &SourceSpec::table));
    add_wide(row_of({nullptr, make_button(
                                  "Show the table…", "See the cells as they were read.",
                                  [this] { show_cells(this, source().name, table()); }, Look::quiet)}));
  }

  [[nodiscard]] std::string column_of(const structured::Quantity& quantity) const {
    const Table cells = table();
    if (const std::optional<std::size_t> column = structured::column_for(quantity, source(), cells))
      return cells.columns[*column].name;
    return quantity.name == "time" && source().table.empty() && counts().has(Role::time)
               ? counts().column_name(Role::time)
               : "";
  }

  void add_columns() {
    for (const auto& kind : names_of(SourceKind{})) {
      show_for([kind](const SourceSpec& s) { return s.kind == kind.value; });
      for (const structured::Quantity& quantity : structured::quantities_of(kind.value)) {
        add_choice({"    " + qt(quantity.label), "models.sources.columns." + qt(quantity.name),
                    "The column that holds it."},
                   [this] { return with_blank("None", options_from(names_in(table().columns))); },
                   {[this, &quantity] { return column_of(quantity); },
                    [this, &quantity](const std::string& column) {
                      edit("Change a source's column", [&](StructuredSpec& s) {
                        s.sources[shown()].columns[std::string(quantity.name)] = column;
                      });
                    }});
      }
    }
    show_for([](const SourceSpec& s) { return !s.table.empty() || s.first_time; });
    add_number(
        {"Occasion 1 is", "models.sources.first_time",
         "If the table numbers its occasions, as histories do, the time of the first.", "As it stands"},
        own<std::optional<double>>("Change the first occasion", &SourceSpec::first_time));
  }

  /// The words by which the table speaks of classes.
  [[nodiscard]] Cells labels() const {
    const Table cells = table();
    const std::vector<structured::Quantity>& quantities = structured::quantities_of(source().kind);
    if (source().kind == SourceKind::composition) {
      Cells columns = names_in(cells.columns);
      std::erase(columns, column_of(quantities.front()));
      return columns;
    }
    const structured::Quantity* of_class = find_named(quantities, "class");
    const std::optional<std::size_t> column =
        of_class == nullptr ? std::nullopt : structured::column_for(*of_class, source(), cells);
    return column ? distinct(*cells.columns[*column].cells) : Cells{};
  }

  [[nodiscard]] std::string label() const {
    const Cells all = labels();
    return contains(all, label_) ? label_ : all.front();
  }

  void add_labels() {
    const auto has_young = [this] {
      return source().kind == SourceKind::m_array || source().kind == SourceKind::histories;
    };
    show_for([this](const SourceSpec& /*s*/) { return labels().empty(); });
    add_classes(
        {"Of the classes", "models.sources.classes",
         "Those that were counted, bred or were released. With no tick, what is usual."},
        [this](auto& s) -> auto& { return s.sources[shown()].classes; }, has_young);
    show_for([this](const SourceSpec& /*s*/) { return !labels().empty(); });
    add_note([this] {
      const std::string place = fmt::format(".sources[{}].labels", shown());
      const auto found = std::ranges::find_if(built().problems, [&](const Problem& own) {
        return own.severity == Severity::note && own.place.ends_with(place);
      });
      return found == built().problems.end() ? "" : as_sentence(found->message).toStdString();
    });
    add_choice({"The table's", "models.sources.label", "A word by which the table speaks of a class."},
               [this] { return options_from(labels()); },
               {[this] { return label(); },
                [this](const std::string& chosen) {
                  label_ = chosen;
                  refresh();
                }});
    add_ticks({"    Stands for", "models.sources.labels", "With no tick, the class of that name."},
              [=, this] { return class_options(classes().choices(has_young())); },
              {[this] { return source().labels.contains(label()) ? source().labels.at(label()) : Cells{}; },
               [this](const Cells& names) {
                 edit("Change what a label stands for", [&, word = label()](StructuredSpec& s) {
                   s.sources[shown()].labels[word] = names;
                   if (names.empty()) s.sources[shown()].labels.erase(word);
                 });
               }});
  }

  void add_errors() {
    show_for(
        [](const SourceSpec& s) { return s.kind == SourceKind::counts || s.kind == SourceKind::examined; });
    add_choice(
        {"Error", "models.sources.error", "Of the counts, or of the numbers examined for an effort."},
        [] { return options_in(error_forms()); },
        own<std::string>("Change a source's error", &SourceSpec::error));
    show_for([](const SourceSpec& s) {
      return s.kind != SourceKind::counts || can_be_robust(s.error) || s.robust;
    });
    add_number({"Outliers (%)", "models.sources.robust",
                "Makes the likelihood robust: this share of the values may be far out.", "None"},
               own<std::optional<double>>("Change a source's outliers", &SourceSpec::robust), 100);
    show_for({});
    add_number({"Weight", "models.sources.weight", weight_help},
               own<std::optional<double>>("Change a source's weight", &SourceSpec::weight));
    show_for(
        [](const SourceSpec& s) { return s.kind == SourceKind::m_array || s.kind == SourceKind::histories; });
    add_numbers({"Nobody looked in", "models.sources.skipped",
                 "Times at which marked animals could not have been seen.", "No year"},
                own<std::vector<double>>("Change the skipped times", &SourceSpec::skipped));
    show_for([](const SourceSpec& s) { return s.kind == SourceKind::examined; });
    add_check({"Examined animals die", "models.sources.lethal",
               "As in a fishery. They are then taken from the population."},
              own<bool>("Change what examining does", &SourceSpec::lethal));
  }

  std::size_t selected_ = 0;
  std::string label_;
};

}  // namespace

Form* source_form(Document& document) { return new SourceForm(document); }

}  // namespace rookery::ui
