#include "pages/lab/study_panel.hpp"

#include <fmt/format.h>

#include "document/examples.hpp"
#include "plots/lab_figures.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {

StudyPanel::StudyPanel(Document& document, const RecipeForm& recipe, std::function<void()> on_change)
    : document_(document),
      recipe_(recipe),
      on_change_(std::move(on_change)),
      form_(new Form),
      sentence_(new Banner("Study state")),
      progress_(new QProgressBar),
      plot_(new PlotView("Power plot")),
      table_(new ResultView("Study results",
                            "Fits that did not converge are left out. SE is a standard error.")),
      worker_([this](const std::string& message) {
        state_ = "It could not finish: " + message;
        tone_ = Tone::bad;
        on_change_();
      }) {
  progress_->setAccessibleName("Study progress");
  add_fields();
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(form_);
  layout->addWidget(sentence_);
  layout->addWidget(progress_);
  layout->addWidget(plot_, 1);
  layout->addWidget(table_);
  layout->addStretch();
  show_summary();
}

void StudyPanel::add_fields() {
  form_->only_if([this] { return !worker_.busy(); });
  form_->add_choice(
      {"Study", "lab.study", "The first two are of the model in the header."},
      [this] {
        Options options{{std::string(years_kind), "How many more years of surveys to detect a decline?"},
                        {std::string(own_kind), "Data from this model, fitted by all the project's models"}};
        for (const Example& example : example_studies())
          options.push_back({std::string(example.file), std::string(example.title)});
        if (opened_) options.push_back({std::string(file_kind), "From a file: " + opened_->title});
        return options;
      },
      {[this] { return kind_; },
       [this](const std::string& kind) {
         kind_ = kind;
         on_change_();
       }});
  form_->add_whole({"Data sets for each cell", "lab.replicates",
                    "Four times as many halve the standard errors.", "as the study has it"},
                   {[this] { return replicates_; }, [this](const auto& number) { replicates_ = number; }});
  const auto choose_folder = [this] {
    attempt(this, "The study cannot be run.", [this] {
      ask_for_folder(this, "An empty folder for the results, or this study's own to resume it",
                     [this, plan = std::make_shared<StudyPlan>(chosen_study())](const Path& folder) {
                       start(plan, folder);
                     });
    });
  };
  const auto open = [this] {
    ask_to_open(this, "Open a study", "Studies (*.study)", [this](const Path& path) {
      opened_ = load_study(path);
      kind_ = file_kind;
      on_change_();
    });
  };
  const auto save = [this] {
    ask_to_save(this, "Save the study", "my.study",
                [this](const Path& path) { write_file_atomically(path, study_text(chosen_study())); });
  };
  form_->add_wide(
      row_of({make_button("Run…", "Choose a folder for the tables, and work on every core.", choose_folder,
                          Look::primary),
              make_button("Open a study…", "One that was saved, or written by hand.", open),
              make_button("Save the study…", "To edit it, or to run it on other machines.", save), nullptr}));
  form_->only_if([this] { return worker_.busy(); });
  form_->add_wide(
      row_of({make_button("Stop", "What is done is kept. Run it again with the same folder to resume.",
                          [this] { worker_.hurry(); }),
              nullptr}));
  form_->only_if([this] { return summary_ != nullptr; });
  form_->add_choice({"Show", "lab.table", "Each is also a CSV file in the study's folder."},
                    [] {
                      return Options{{"detections", "Power and false detections"},
                                     {"estimates", "Bias and coverage"},
                                     {"choices", "What each criterion picks"},
                                     {"data_sets", "Each data set"},
                                     {"fits", "Convergence"}};
                    },
                    {[this] { return shown_table_; },
                     [this](const std::string& name) {
                       shown_table_ = name;
                       show_summary();
                     }});
}

Study StudyPanel::chosen_study() const {
  Study study;
  if (kind_ == own_kind) {
    study = recipe_.own_study();
    study.sampler.seed = recipe_.seed();
  } else if (kind_ == years_kind) {
    if (document_.focused_model() == nullptr) throw InputError("", "open a project and add a model first.");
    study = more_years_study(document_.project(), *document_.focused_model());
  } else {
    study = kind_ == file_kind ? opened_.value() : load_example_study(kind_);
  }
  if (replicates_) study.set_replicates(*replicates_);
  return study;
}

void StudyPanel::start(const std::shared_ptr<StudyPlan>& plan, const Path& folder) {
  summary_.reset();
  show_summary();
  state_ = fmt::format("Working through {} data sets.", plan->size());
  tone_ = Tone::plain;
  progress_->setRange(0, static_cast<int>(plan->size()));
  progress_->setValue(0);
  worker_.start([this, plan, folder](const std::stop_token& stop) -> Background::Step {
    FolderLock::check_free(folder, FolderLock::Access::sole);
    plan->prepare({0, stop});
    std::shared_ptr<const StudySummary> summary;
    std::string remark;
    if (!stop.stop_requested()) {
      const BatchFolder opened = study_folder(folder, *plan);
      remark = opened.record().remark();
      run_study(*plan, opened, {}, {0, stop}, [&](const Trial& /*trial*/) {
        worker_.post(stop, [this] { progress_->setValue(progress_->value() + 1); });
      });
      if (!stop.stop_requested())
        summary = std::make_shared<const StudySummary>(merge_study({opened}, folder));
    }
    return [=, this] {
      summary_ = summary;
      state_ = "Stopped; run it again with the same folder to resume.";
      if (summary) {
        const std::string answer = more_years_in_words(*summary);
        state_ = fmt::format("{}{}{} The tables are in {}. {}", answer, answer.empty() ? "" : " ",
                             summary->tally().in_words(), to_utf8(folder), remark);
        tone_ = summary->fits_left_out() > 0 ? Tone::caution : Tone::plain;
        shown_table_ = summary->detections().rows.empty() ? "estimates" : "detections";
      }
      show_summary();
      on_change_();
    };
  });
  on_change_();
}

void StudyPanel::show_summary() {
  plot_->show_plot(
      !summary_ ? Plot{} : (shown_table_ == "data_sets" ? data_sets_plot(*summary_) : power_plot(*summary_)));
  plot_->setVisible(!plot_->plot().panels.empty());
  table_->setVisible(summary_ != nullptr);
  table_->fit_height(plot_->plot().panels.empty() ? 12 : 3);
  for (ResultTable& table : summary_ ? summary_->tables() : std::vector<ResultTable>{}) {
    if (table.name == shown_table_) table_->show_table(std::move(table));
  }
}

void StudyPanel::refresh() {
  form_->refresh();
  sentence_->say(state_, tone_);
  progress_->setVisible(worker_.busy());
}

}  // namespace rookery::ui
