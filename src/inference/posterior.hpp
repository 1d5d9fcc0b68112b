#pragma once

#include <memory>
#include <string>
#include <vector>

#include "inference/comparison.hpp"

namespace rookery {

/// A posterior to project or advise from: one model's, or the mixture of several by their probabilities. It
/// is about one of their populations, or about the sum.
class Posterior {
 public:
  struct Member {
    std::shared_ptr<const Fit> fit;
    double weight;

    bool operator==(const Member&) const = default;
  };
  using Pick = ModelDraw;

  Posterior(std::string name, std::vector<Member> members, Part part = {})
      : name_(std::move(name)), members_(std::move(members)), part_(part) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] bool is_average() const { return members_.size() > 1; }
  /// An average is only as good as its worst member, whose weight may itself be wrong.
  [[nodiscard]] bool trusted() const;
  /// The members share their populations, counts and last time.
  [[nodiscard]] const Model& leading_model() const { return *members_.front().fit->model; }
  /// Unless it is an average.
  [[nodiscard]] const Fit& only_fit() const { return *members_.front().fit; }
  [[nodiscard]] std::size_t most_draws() const;
  /// Some member has stages or ages.
  [[nodiscard]] bool has_classes() const {
    return std::ranges::any_of(
        members_, [](const Member& own) { return !own.fit->model->state_meaning().classes.empty(); });
  }

  [[nodiscard]] Part part() const { return part_; }
  /// As the tables' column has it: empty for the only population, and "total" for the sum of several.
  [[nodiscard]] std::string population() const { return leading_model().name_of(part_); }
  [[nodiscard]] bool is_sum() const { return !part_ && leading_model().has_several_populations(); }
  /// Each population if there are several, and last the whole.
  [[nodiscard]] std::vector<Posterior> parts() const;
  /// The times that every member has.
  [[nodiscard]] const Timeline& timeline() const;

  /// The `i`th of `count` draws spread evenly over the mixture, which adds no Monte Carlo error of its own.
  [[nodiscard]] Pick pick(std::size_t i, std::size_t count) const;
  /// The size that many steps before the last time.
  [[nodiscard]] double size_of(const Pick& picked, std::size_t steps_back = 0) const {
    return picked.model.size_of(picked.draw.states, part_, steps_back);
  }

  /// Parameters, then derived quantities. For an average, those that every member has in the same sense.
  [[nodiscard]] std::vector<ParameterSummary> summary() const;
  [[nodiscard]] std::vector<double> draws_of(const std::string& parameter) const;
  /// One for each of `parts`.
  [[nodiscard]] std::vector<TrajectorySummary> trajectories() const;

 private:
  std::string name_;
  std::vector<Member> members_;
  Part part_;
};

/// Empty unless the comparable models' sizes are of different things.
std::string why_no_average(const std::vector<NamedFit>& fits, const std::vector<ModelWeight>& model_weights);

/// Each fit and then, if two or more can be compared, their average.
std::vector<Posterior> posteriors_of(const std::vector<NamedFit>& fits,
                                     const std::vector<ModelWeight>& model_weights);

}  // namespace rookery
