#pragma once

#include "pages/page.hpp"

namespace rookery::ui {

class StartPage : public Page {
 public:
  struct Actions {
    std::function<void()> browse;
    std::function<void()> paste;
    std::function<void(const Path&)> open;
    std::function<void(const Work&)> open_example;
    std::function<void(const Path&)> recover;
    std::function<void()> state_rates;
  };

  StartPage(Document& document, Fitter& fitter, Actions actions);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] QWidget* gallery() const;

  Actions actions_;
  QListWidget* recent_;
  QLabel* recent_heading_;
  Banner* recovery_text_;
  QWidget* recovery_;
  std::vector<Path> abandoned_;
};

}  // namespace rookery::ui
