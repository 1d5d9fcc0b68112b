#pragma once

#include <QObject>
#include <QThreadPool>
#include <functional>
#include <stop_token>

namespace rookery::ui {

/// Runs one task at a time away from the window's thread.
class Background : public QObject {
 public:
  using Step = std::function<void()>;
  /// Returns what to do with its result, which is then done on the window's thread.
  using Task = std::function<Step(const std::stop_token&)>;

  /// `on_failure` gets the message of whatever a task throws.
  explicit Background(std::function<void(const std::string&)> on_failure);
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  /// Stops the task and waits for it.
  ~Background() override;

  /// Abandons the task before, if there is one.
  void start(Task task);
  /// Asks the task to end early. Its result still arrives.
  void hurry() { stop_.request_stop(); }
  /// Asks the task to end, and drops its result.
  void abandon();
  void wait() { pool_.waitForDone(); }
  [[nodiscard]] bool busy() const { return busy_; }
  /// For a task's news along the way; it is dropped if the task is abandoned meanwhile.
  void post(const std::stop_token& of_task, Step step);

 private:
  std::function<void(const std::string&)> on_failure_;
  QThreadPool pool_;
  std::stop_source stop_;
  bool busy_ = false;
};

}  // namespace rookery::ui
