#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/parameters/parameter_table.hpp"
#include "model/target.hpp"
#include "project/project.hpp"

namespace rookery {

struct Timeline {
  std::vector<double> times;
  double step = 1;
  /// NaN where none was recorded.
  std::vector<double> harvest;
};

/// Populations may begin at different times, but all end at the same.
struct Population {
  /// Empty if it is the only one.
  std::string name;
  Timeline timeline;
  /// Where its states begin among those of a draw.
  std::size_t first_state = 0;
  /// How many times it counts in the total.
  double weight = 1;

  template <class T>
  [[nodiscard]] std::span<T> among(std::span<T> states) const {
    return states.subspan(first_state, timeline.times.size());
  }
};

/// The index of one population, or nothing for their sum.
using Part = std::optional<std::size_t>;

/// A count that the likelihood covers.
struct Observation {
  /// In its population's timeline.
  std::size_t step = 0;
  double value = 0;
  std::size_t population = 0;
  /// Empty unless there are several surveys.
  std::string survey{};
  /// It was made by another survey, or under other conditions, than `expected_counts` stands for.
  bool on_another_scale = false;
  /// Of an integrated model: the source that it is from, unless it is one of the main counts.
  std::string source{};
  /// It is a number of animals seen, and not the outcome of a sample or of marking.
  bool is_count = true;

  bool operator==(const Observation&) const = default;
};

/// Of one observation, given a draw.
struct Prediction {
  double expected = 0;
  /// Scaled so that its variance is about 1.
  double residual = 0;
  /// A new count as the model would make it, and that count's residual.
  double replicate = 0;
  double replicate_residual = 0;
};

/// NaN where the growth law has no such thing.
struct Production {
  double capacity = no_value;
  double msy = no_value;
  double size_at_msy = no_value;
  /// The greatest increase per head in one step.
  double max_growth_rate = no_value;
};

/// All the steps of one population, then those of the next.
struct ProjectedPath {
  /// After each step.
  std::span<double> sizes;
  /// What the scenario took in each step, which a small population may not fully supply.
  std::span<double> takes;
  /// If it is set, the other populations may be left as they are.
  Part only{};
  /// If there is room, a model with classes puts the number of its adults here.
  std::span<double> adults{};
};

/// Of the step that leads to a state, given a draw.
struct Catastrophe {
  /// NaN for a first state, to which no step leads.
  double probability = no_value;
  /// The share that is lost if it is one.
  double loss = no_value;

  /// Ward and others (2007) keep the word for a loss of half or more.
  [[nodiscard]] std::string_view kind() const { return loss < 0.5 ? "bad year" : "catastrophe"; }
};

/// A quantity that follows from a draw, and is reported beside the parameters.
struct Derived {
  std::string name;
  std::string label;
};

/// What every family provides. Comparison, checks, projection and advice know nothing else.
class Model : public Target {
 public:
  [[nodiscard]] virtual const ParameterTable& parameters() const = 0;
  /// As the project gave them, with every default filled in and only the populations in use.
  [[nodiscard]] virtual const FamilySpec& options() const = 0;
  /// ln p(count | parameters, states) for each observation.
  virtual void log_likelihoods(const Draw& draw, std::span<double> pointwise) const = 0;
  virtual void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const = 0;
  /// States from the parameters alone, with process error if there is any; 0 from a collapse on.
  virtual void simulate_states(Values parameters, Random& random, std::span<double> states) const = 0;
  /// The states in the units of the counts.
  virtual void expected_counts(const Draw& draw, std::span<double> counts) const = 0;
  virtual void project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
                       ProjectedPath projected) const = 0;
  /// For each population.
  [[nodiscard]] virtual std::vector<Production> productions(const Draw& /*draw*/) const {
    return std::vector<Production>(populations_.size());
  }
  /// For each state; empty if the model has none.
  [[nodiscard]] virtual std::vector<Catastrophe> catastrophes(const Draw& /*draw*/) const { return {}; }
  [[nodiscard]] virtual bool has_classes() const { return false; }
  /// Its sizes take in classes that the main counts leave out.
  [[nodiscard]] virtual bool has_uncounted_classes() const { return false; }
  /// In the order of `derive`.
  [[nodiscard]] virtual std::vector<Derived> derived() const { return {}; }

  [[nodiscard]] const std::vector<Population>& populations() const { return populations_; }
  [[nodiscard]] bool has_several_populations() const { return populations_.size() > 1; }
  /// The sum's runs from when the last population begins.
  [[nodiscard]] const Timeline& timeline(Part part = {}) const {
    return part ? populations_[*part].timeline : whole_;
  }
  /// In order of population, and within it of source and then, for counts, of time.
  [[nodiscard]] const std::vector<Observation>& observations() const { return observations_; }
  [[nodiscard]] bool fits_main_counts() const {
    return !observations_.empty() && observations_.front().source.empty();
  }
  [[nodiscard]] double time_of(const Observation& observation) const {
    return timeline(observation.population).times[observation.step];
  }
  /// Each population if there are several, and last the whole.
  [[nodiscard]] std::vector<Part> parts() const;
  /// Empty for the only population, and "total" for the sum of several.
  [[nodiscard]] std::string name_of(Part part) const {
    return part || !has_several_populations() ? populations_[part.value_or(0)].name : std::string(total_name);
  }
  /// That many steps before the last time.
  [[nodiscard]] double size_of(Values states, Part part, std::size_t steps_back = 0) const;
  /// Fills `sizes` with the last of a part's states.
  void history(Values states, Part part, std::span<double> sizes) const;
  /// The production of a part. That of the sum needs one in every population.
  [[nodiscard]] Production production(const Draw& draw, Part part = {}) const;
  /// The same from that of each population.
  [[nodiscard]] Production sum_of(const std::vector<Production>& productions) const;
  [[nodiscard]] virtual bool has_latent_states() const { return coordinates().latents > 0; }
  /// If not, its states are only data, and it can be neither projected nor advised from.
  [[nodiscard]] virtual bool has_dynamics() const { return true; }

  void draw_from_base(Random& random, std::span<double> point) const final;
  [[nodiscard]] std::size_t parameter_count() const final { return parameters().reported().size(); }
  [[nodiscard]] std::size_t state_count() const final { return state_count_; }
  [[nodiscard]] std::size_t derived_count() const final { return derived().size(); }
  [[nodiscard]] std::vector<std::size_t> last_states() const final;
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const override { return parameters().hierarchies(); }

 protected:
  /// A draw's states are those of each population in turn, then `further_states` that only the family reads.
  void lay_out(std::vector<Population> populations, std::vector<Observation> observations,
               std::size_t further_states = 0);

 private:
  std::vector<Population> populations_;
  std::vector<Observation> observations_;
  Timeline whole_;
  std::size_t state_count_ = 0;
};

/// What `scenario` asks for in `step` (from 0) of a population of that size.
inline double planned_take(const Scenario& scenario, std::size_t step, double size) {
  const double take = (step < scenario.schedule.size() ? scenario.schedule[step] : scenario.harvest) +
                      scenario.harvest_rate * size;
  return scenario.threshold ? std::min(take, std::max(0.0, size - *scenario.threshold)) : take;
}

/// The same for one of several populations, which the scenario may spare.
inline double planned_take(const Scenario& scenario, std::size_t step, double size,
                           const std::string& population) {
  const bool spared =
      !scenario.populations.empty() && !population.empty() && !contains(scenario.populations, population);
  return spared ? 0 : planned_take(scenario, step, size);
}

/// Zero for a collapse, and short of overflow for an explosion, so that summaries stay numbers.
inline double viable(double size) { return size > 0 ? std::min(size, 1e150) : 0; }

}  // namespace rookery
