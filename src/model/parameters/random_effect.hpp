#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "math/random.hpp"
#include "math/statistics.hpp"
#include "project/parameter_entry.hpp"

namespace rookery {

/// The range whose unconstrained scale makes that distribution a normal, if there is one.
std::optional<Interval> normal_link(std::string_view distribution);

/// Values that share a prior whose arguments are themselves parameters.
class RandomEffect {
 public:
  /// For each argument that is a parameter, its index among the values.
  using Sources = std::array<std::optional<std::size_t>, 3>;

  struct Member {
    std::size_t index;
    std::size_t coordinate;
  };

  /// `typical` holds a likely value of each source. Throws std::domain_error, with words for the user.
  RandomEffect(const PriorSpec& spec, Interval domain, const Sources& sources, Values typical);

  void add_member(Member member) { members_.push_back(member); }
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] const Sources& sources() const { return sources_; }
  /// Whether it is non-centred: its coordinates are then standard scores, which leave no funnel where the
  /// data say little.
  [[nodiscard]] bool in_scores() const { return link_.has_value(); }
  /// With the sources at their typical values.
  [[nodiscard]] const Prior& typical_prior() const { return typical_; }

  [[nodiscard]] Arguments arguments_at(Values values) const;

  /// Sets the members among `values`, where the sources must be already, and returns their log density.
  template <class T>
  T constrain(std::span<const T> point, std::span<T> values) const;
  [[nodiscard]] double coordinate_of(double value, Values values) const;
  void draw(Random& random, std::span<double> values) const;

 private:
  [[nodiscard]] std::optional<Prior> prior_with(const Arguments& arguments) const;
  /// An External function of the arguments, and then of the members' coordinates.
  double centred_log_density(Values inputs, std::span<double> gradient) const;

  const Distribution* distribution_;
  Sources sources_;
  Arguments arguments_{};
  Interval bounds_;
  PriorScale on_;
  Interval domain_;
  Prior typical_;
  std::optional<Interval> link_;
  std::vector<Member> members_;
};

}  // namespace rookery
