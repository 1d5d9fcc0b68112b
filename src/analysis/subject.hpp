#pragma once

#include "analysis/comparison.hpp"

namespace rookery {

/// A posterior to project or advise from: one model's, or the mixture of several by their probabilities.
class Subject {
 public:
  struct Member {
    std::shared_ptr<const Fit> fit;
    double weight;
  };

  struct Pick {
    const Model& model;
    Draw draw;
  };

  Subject(std::string name, std::vector<Member> members)
      : name_(std::move(name)), members_(std::move(members)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] bool is_average() const { return members_.size() > 1; }
  /// An average is only as good as its worst member, whose weight may itself be wrong.
  [[nodiscard]] bool trusted() const;
  /// The members share their times and counts.
  [[nodiscard]] const Model& leading_model() const { return *members_.front().fit->model; }
  [[nodiscard]] std::size_t most_draws() const;

  /// The `i`th of `count` draws spread evenly over the mixture, which adds no Monte Carlo error of its own.
  [[nodiscard]] Pick pick(std::size_t i, std::size_t count) const;

  /// For an average, of the parameters that every member estimates in the same sense.
  [[nodiscard]] std::vector<ParameterSummary> summary() const;
  [[nodiscard]] std::vector<double> draws_of(const std::string& parameter) const;
  [[nodiscard]] std::vector<Band> states() const;
  [[nodiscard]] std::vector<Band> expected_counts() const;

 private:
  [[nodiscard]] std::vector<Band> mixed_bands(bool as_counts) const;

  std::string name_;
  std::vector<Member> members_;
};

/// Each fit and then, if two or more can be compared, their average.
std::vector<Subject> subjects_of(const std::vector<NamedFit>& fits, const std::vector<Standing>& standings);

}  // namespace rookery
