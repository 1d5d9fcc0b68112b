#pragma once

#include "widgets/form.hpp"

namespace rookery::ui {

/// The options of the model in focus: all but its parameters.
class StructureForm : public Form {
 public:
  explicit StructureForm(Document& document);

 private:
  [[nodiscard]] const AbundanceSpec* abundance() const;
  [[nodiscard]] const AbundanceSpec& spec() const { return *abundance(); }
  [[nodiscard]] const BuiltModel& built() const {
    return document_.validation().models[document_.focus().model];
  }
  void edit(const QString& description, const std::function<void(AbundanceSpec&)>& change,
            const QString& merge_key = {});
  void show_if(const std::function<bool(const AbundanceSpec&)>& condition);

  void add_growth();
  template <class ErrorSpec>
  void add_error(const QString& label, const QString& key, const std::string& help,
                 std::optional<ErrorSpec> AbundanceSpec::*member);
  void add_observation_options();
  void add_influences();
  void add_change_points();

  Document& document_;
  std::size_t change_ = 0;
};

}  // namespace rookery::ui
