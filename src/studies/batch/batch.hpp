#pragma once

#include "project/project.hpp"

namespace rookery {

/// A project's models, for each value of one column.
class Batch {
 public:
  /// A project without models gives each series its usual candidates. With `scaled`, each series is divided
  /// by its largest count. Throws InputError for a fault that is not one series' own.
  Batch(Project project, std::string by, bool scaled);

  /// In the order in which the table first names them.
  [[nodiscard]] const Cells& names() const { return names_; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] const Project& project() const { return project_; }
  [[nodiscard]] const std::string& by() const { return by_; }
  [[nodiscard]] bool scaled() const { return scaled_; }
  /// One series alone, as it is fitted. Throws InputError if it cannot be scaled.
  [[nodiscard]] Project project_of(std::size_t series) const;
  /// By column, wherever the series' rows have one value beside empty cells.
  [[nodiscard]] std::map<std::string, std::string> labels_of(std::size_t series) const;
  /// Throws InputError unless that column has one value in every series.
  void check_can_group_by(const std::string& column) const;
  /// Differs between batches that could give different numbers.
  [[nodiscard]] std::string fingerprint(std::string_view made_by) const;

 private:
  Project project_;
  std::string by_;
  bool scaled_;
  Cells names_;
  std::vector<std::vector<std::size_t>> rows_;
};

}  // namespace rookery
