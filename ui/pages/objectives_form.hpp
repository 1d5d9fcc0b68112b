#pragma once

#include "widgets/form.hpp"

namespace rookery::ui {

/// The limits and goals by which options are judged. It shows the defaults until one of them is changed.
class ObjectivesForm : public Form {
 public:
  explicit ObjectivesForm(Document& document);

 private:
  [[nodiscard]] Objectives objectives() const;
  void edit(const std::function<void(Objectives&)>& change);
  void add_goal(std::size_t index);
  void add_limit(std::size_t index);

  Document& document_;
};

}  // namespace rookery::ui
