#pragma once

#include <mutex>

#include "model/parameters/parameter_table.hpp"
#include "model/process/simulator.hpp"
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
  /// The step of its first count or harvest. Any states before that come only of blank rows.
  std::size_t first_informed = 0;

  template <class T>
  [[nodiscard]] std::span<T> among(std::span<T> states) const {
    return states.subspan(first_state, timeline.times.size());
  }
};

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
  /// The power to which its likelihood is raised.
  double weight = 1;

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
  /// How many of the size at MSY are in the harvested classes, if not all.
  std::optional<double> harvestable_at_msy{};

  /// The share of the harvested classes that the MSY takes in a step.
  [[nodiscard]] double rate_at_msy() const { return msy / harvestable_at_msy.value_or(size_at_msy); }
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
  /// As `ParameterInfo::sense`.
  std::string_view sense{};
};

/// The phrases by which sentences about a model differ between families.
struct ModelWords {
  std::string_view kind = "Bayesian discrete-time population model";
  /// What the fitted bands are of.
  std::string_view fitted = "population";
  std::string_view demographic = "Poisson demographic stochasticity";
  /// A sentence on what sizes are, if they are not in the units of the counts.
  std::string sizes{};
  /// The part of the population that takes come from, if it has parts.
  std::string harvested{};
  std::string_view why_no_msy = "Without density dependence there is no maximum sustainable yield.";
  std::string_view remedy_for_runs = "Try process error, a lag or a change point.";
  /// What a manager must know of any result of this model.
  std::string caution{};
  /// Its populations may be of different kinds, so that their sum means little.
  bool are_species = false;
};

/// What a model's states stand for.
struct StateMeaning {
  /// The role of the column that they are plotted against.
  Role abscissa = Role::time;
  /// The counts are taken for the states, with no error.
  bool are_known = false;
  /// The classes that a size adds up; none if animals are all alike.
  ClassNames classes{};
  /// How many of the classes the main counts leave out.
  std::size_t uncounted_classes = 0;
};

enum class ClassGroup { adults, harvested };

class DataSheet;
struct RecordedDensity;

/// What every family provides. Comparison, checks, projection and advice know nothing else.
class Model : public Target {
 public:
  [[nodiscard]] const ParameterTable& parameters() const { return table_; }
  /// As the project gave them, with every default filled in and only the populations in use.
  [[nodiscard]] const FamilySpec& options() const { return options_; }
  /// ln p(count | parameters, states) for each observation.
  virtual void log_likelihoods(const Draw& draw, std::span<double> pointwise) const = 0;
  virtual void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const = 0;
  /// States from the parameters alone, with process error if there is any; 0 from a collapse on.
  virtual void simulate_states(Values parameters, Random& random, std::span<double> states) const = 0;
  /// Replaces all that it scores with new data. It must have been built on the sheet's dataset. Where
  /// sampling kills animals, the states change with the samples. Throws InputError.
  virtual void simulate_data(Values parameters, std::span<double> states, Random& random,
                             DataSheet& sheet) const = 0;
  /// The states in the units of the counts.
  virtual void expected_counts(const Draw& draw, std::span<double> counts) const = 0;
  /// Null if its states are only data, so that it can be neither projected nor advised from.
  [[nodiscard]] virtual const Dynamics* dynamics() const = 0;
  /// For each population.
  [[nodiscard]] virtual std::vector<Production> productions(const Draw& /*draw*/) const {
    return std::vector<Production>(populations_.size());
  }
  /// For each state; empty if the model has none.
  [[nodiscard]] virtual std::vector<Catastrophe> catastrophes(const Draw& /*draw*/) const { return {}; }
  /// As `history`, for only some of the classes.
  virtual void class_history(const Draw& draw, ClassGroup /*group*/, Part part,
                             std::span<double> sizes) const {
    history(draw.states, part, sizes);
  }
  [[nodiscard]] virtual ModelWords words() const { return {}; }
  /// Whether that parameter or derived quantity has a true value that a fit to simulated data should find.
  [[nodiscard]] virtual bool is_recoverable(const std::string& /*name*/) const { return true; }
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
  /// If not, its parameters are drawn from their priors, and its only time is today.
  [[nodiscard]] bool has_data() const { return !observations_.empty(); }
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
  /// The production of the total, from that of each population.
  [[nodiscard]] Production sum_of(const std::vector<Production>& productions) const;
  [[nodiscard]] virtual bool has_latent_states() const { return coordinates().latents > 0; }
  [[nodiscard]] const StateMeaning& state_meaning() const { return state_meaning_; }
  /// Its density as a program, which `record` makes at the first call.
  [[nodiscard]] const RecordedDensity& recorded(const std::function<RecordedDensity()>& record) const;

  [[nodiscard]] Coordinates coordinates() const final { return coordinates_; }
  [[nodiscard]] const Matrix& starting_points() const final { return starts_; }
  void draw_from_base(Random& random, std::span<double> point) const final;
  [[nodiscard]] std::size_t parameter_count() const final { return parameters().reported().size(); }
  [[nodiscard]] std::size_t state_count() const final { return state_count_; }
  [[nodiscard]] std::size_t derived_count() const final { return derived().size(); }
  [[nodiscard]] std::vector<std::size_t> last_states() const final;
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const override { return parameters().hierarchies(); }

 protected:
  Model(FamilySpec options, ParameterTable table);

  /// A draw's states are those of each population in turn, then `further_states` that only the family reads.
  void lay_out(std::vector<Population> populations, std::vector<Observation> observations,
               std::size_t further_states = 0);
  /// Keeps the typical points that are possible or, if none is, the first possible one among draws from the
  /// priors. `cost` is about the number of terms in one evaluation, and limits the search.
  void find_starts(std::size_t cost, const std::function<bool(Values)>& is_possible);
  /// One prediction for each observation.
  [[nodiscard]] std::vector<Prediction> predictions_at(const Draw& draw, Random& random) const;

  ParameterTable table_;
  /// At first those of the table alone.
  Coordinates coordinates_;
  StateMeaning state_meaning_;

 private:
  FamilySpec options_;
  Matrix starts_;
  mutable std::shared_ptr<const RecordedDensity> recorded_;
  mutable std::once_flag is_recorded_;
  std::vector<Population> populations_;
  std::vector<Observation> observations_;
  Timeline whole_;
  std::size_t state_count_ = 0;
};

/// Zero for a collapse, and short of overflow for an explosion, so that summaries stay numbers.
inline double viable(double size) { return size > 0 ? std::min(size, 1e150) : 0; }

}  // namespace rookery
