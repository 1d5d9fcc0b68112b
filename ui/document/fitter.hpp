#pragma once

#include "document/document.hpp"

namespace rookery::ui {

/// Fits the document's models one after another in the background, then hindcasts them.
class Fitter : public QObject {
  Q_OBJECT

 public:
  explicit Fitter(Document& document);

  void fit(std::size_t model);
  /// Those that have no current, finished fit.
  void fit_all();
  void run_hindcast(std::size_t model);
  /// Asks for more of whatever the last fit lacked, as an edit that can be undone, and fits again.
  void run_longer(std::size_t model);
  /// Keeps the draws so far, and drops what is waiting.
  void stop();

  [[nodiscard]] bool busy() const { return running_.has_value(); }
  /// A fit, as against a hindcast, is running or waiting.
  [[nodiscard]] bool is_fitting() const;
  /// The model being worked on; empty if none is.
  [[nodiscard]] std::string model_at_work() const { return running_ ? running_->model : ""; }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  /// Of the parameters in `progress().traces`.
  [[nodiscard]] const std::vector<std::string>& traced_names() const { return traced_names_; }

  /// Whether a quick fit is redone as soon as one of its priors changes.
  void set_live(bool live) { live_ = live; }
  [[nodiscard]] bool live() const { return live_; }

 signals:
  void progressed();

 private:
  enum class Kind { fit, live_fit, hindcast };
  struct Job {
    Kind kind;
    std::string model;
    bool operator==(const Job&) const = default;
  };

  void enqueue(Job job);
  void start_next();
  [[nodiscard]] bool start(const Job& job);
  void start_fit(const Job& job, std::size_t model);
  void finish();
  void follow(Change change);
  [[nodiscard]] Control control_for(const std::stop_token& stop);

  Document& document_;
  std::deque<Job> waiting_;
  std::optional<Job> running_;
  Progress progress_;
  std::vector<std::string> traced_names_;
  bool live_ = true;
  Background worker_;
};

/// "Fit all" as a user means it: a project without models first gets the usual ones.
void fit_everything(Document& document, Fitter& fitter);

}  // namespace rookery::ui
