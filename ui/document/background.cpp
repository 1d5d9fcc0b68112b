#include "document/background.hpp"

namespace rookery::ui {

Background::Background(std::function<void(const std::string&)> on_failure)
    : on_failure_(std::move(on_failure)) {
  pool_.setMaxThreadCount(1);
}

Background::~Background() {
  abandon();
  wait();
}

void Background::abandon() {
  stop_.request_stop();
  stop_ = {};
  pool_.clear();
  busy_ = false;
}

void Background::post(const std::stop_token& of_task, Step step) {
  const auto unless_abandoned = [this, of_task, step = std::move(step)] {
    if (of_task == stop_.get_token()) step();
  };
  QMetaObject::invokeMethod(this, unless_abandoned, Qt::QueuedConnection);
}

void Background::start(Task task) {
  abandon();
  busy_ = true;
  pool_.start([this, task = std::move(task), token = stop_.get_token()] {
    Step finish;
    try {
      finish = task(token);
    } catch (const std::exception& error) {
      finish = [this, message = std::string(error.what())] { on_failure_(message); };
    }
    post(token, [this, finish = std::move(finish)] {
      busy_ = false;
      if (finish) finish();
    });
  });
}

}  // namespace rookery::ui
