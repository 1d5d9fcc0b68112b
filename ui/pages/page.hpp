#pragma once

#include <QStackedWidget>
#include <QTimer>

#include "document/fitter.hpp"
#include "output/basis.hpp"
#include "widgets/form.hpp"
#include "widgets/tabs.hpp"

namespace rookery::ui {

/// One step of the work: a title, a sentence on what the result means, and either content or what to do next.
/// It redraws only while it is shown, and once for any number of changes in a row.
class Page : public QWidget {
 public:
  Page(const QString& title, Document& document, Fitter& fitter);

  void refresh_now();
  /// Puts the keyboard's focus on the field that a problem is about.
  virtual void reveal(const Problem& problem);

 protected:
  virtual void refresh() = 0;
  void refresh_soon();
  void showEvent(QShowEvent* event) override;

  /// `side` may be null.
  void set_content(QWidget* centre, QWidget* side = nullptr, int side_width = 270);
  void add_to_header(QWidget* widget);
  void show_content();
  void show_empty(const QString& message, const QString& button = {}, std::function<void()> action = {});
  /// Says what is missing, with the button that supplies it, and returns true if no model is fitted.
  bool lacks_results();
  /// The same, and also if the model that is shown has no future to speak of.
  bool lacks_dynamics();

  /// A chooser in the header for the model or average that the page shows.
  void add_assessment_chooser();
  /// The same among the project's models, fitted or not.
  void add_model_chooser(bool with_average = true);
  [[nodiscard]] ChoiceField* add_chooser(const QString& label, std::string_view help,
                                         const std::function<void(const std::string&)>& choose);
  /// Shows in `warning` whether the posterior's results are untrusted or stale.
  void warn_about(const Assessment& assessment);
  void warn_about(const std::vector<NamedFit>& fits);
  /// Shows below the content what the results rest on, cautions first.
  void show_basis(const Assessment& assessment);
  /// With the project's models that are not fitted.
  [[nodiscard]] std::vector<BasisNote> basis_for(const Assessment& assessment) const;
  /// For a page about data: says so, and returns true, if the project has none.
  bool lacks_data();
  /// The scenario in focus, kept within those that `assessment` has.
  [[nodiscard]] std::size_t scenario_of(const Assessment& assessment) const;
  /// It is shown only while `is_needed`, if that is given, holds.
  void add_scenario_chooser(const std::function<bool()>& is_needed = {});
  /// Shown only if the data have several populations.
  void add_population_chooser();

  [[nodiscard]] Document& document() const { return document_; }
  [[nodiscard]] Fitter& fitter() const { return fitter_; }
  [[nodiscard]] Banner& sentence() const { return *sentence_; }
  [[nodiscard]] Banner& warning() const { return *warning_; }

 private:
  Document& document_;
  Fitter& fitter_;
  QHBoxLayout* header_;
  Banner* warning_;
  Banner* sentence_;
  Banner* basis_;
  QHBoxLayout* body_;
  QStackedWidget* stack_;
  QWidget* side_ = nullptr;
  QLabel* empty_message_;
  QPushButton* empty_button_;
  std::function<void()> empty_action_;
  std::vector<std::function<void()>> header_refreshes_;
  QTimer timer_;
  bool outdated_ = true;
};

}  // namespace rookery::ui
