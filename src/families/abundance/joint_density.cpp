#include "families/abundance/joint_density.hpp"

#include "families/abundance/trajectory.hpp"
#include "model/pass_evaluator.hpp"

namespace rookery::abundance {
namespace {

std::size_t all_steps(const Community& community) {
  std::size_t steps = 0;
  for (const PopulationLayout& own : community.populations) steps += own.series.steps();
  return steps;
}

}  // namespace

/// One evaluation of all the populations.
template <class T>
class JointDensity::Pass {
 public:
  explicit Pass(const JointDensity& joint)
      : joint_(joint),
        competition_(joint.community_.competition),
        values_(joint.table_.infos().size()),
        densities_(competition_.members.size()),
        crowding_(densities_.size()),
        references_(densities_.size(),
                    std::vector<T>(joint.community_.populations.front().series.steps())) {
    for (std::size_t p = 0; p < joint.latent_firsts_.size(); ++p)
      trajectories.emplace_back(joint.community_.populations[p], joint.latent_first(p));
  }

  Density run(std::span<const T> point) {
    if (!add_up(point) || !std::isfinite(value_of(total))) return {};
    return {value_of(prior) + log_density_of_scores(point.subspan(joint_.coordinates_.parameters)),
            value_of(total)};
  }

  /// Sets `prior` and `total`; false if the point is impossible.
  bool add_up(std::span<const T> point) {
    collapse.reset();
    total = prior = joint_.table_.template constrain<T>(point, values_);
    if (!must_be_finite(prior)) return false;
    for (Trajectory<T>& own : trajectories) own.dynamics.set(values_);
    if (joint_.coordinates_.latents > 0) look_ahead();
    for (std::size_t p = 0; p < trajectories.size(); ++p)
      trajectories[p].start(values_, joint_.latents_of(p, point));
    if (!(competition_.empty() ? advance_apart() : advance_together())) return false;
    for (Trajectory<T>& own : trajectories) {
      own.score_counts();
      total += own.total;
      if (!must_be_finite(own.states.back().value)) return false;
    }
    return true;
  }

  void write(std::span<T> parameters, std::span<T> states) const {
    std::ranges::transform(
        joint_.table_.reported(), parameters.begin(),
        [&](const ParameterTable::Estimated& estimated) { return values_[estimated.index]; });
    auto next = states.begin();
    for (const Trajectory<T>& own : trajectories)
      next = std::ranges::transform(own.states, next, &Logged<T>::value).out;
  }

  std::vector<Trajectory<T>> trajectories;
  T prior{};
  T total{};
  std::optional<Collapse> collapse;

 private:
  void look_ahead() {
    for (std::size_t t = 0; !competition_.empty() && t < references_.front().size(); ++t) {
      competition_.gather<T>(
          [&](std::size_t p) { return trajectories[p].smoother.reference(trajectories[p].dynamics, t).value; },
          densities_);
      for (std::size_t c = 0; c < densities_.size(); ++c) references_[c][t] = densities_[c];
    }
    for (std::size_t p = 0; p < trajectories.size(); ++p) {
      typename Smoother<T>::Rivalry rivalry;
      if (!competition_.empty()) rivalry = {references_[competition_.row_of[p]], competition_.own_weights[p]};
      trajectories[p].smoother.look_ahead(trajectories[p].dynamics, rivalry);
    }
  }

  bool advance(std::size_t p, std::size_t t, const Logged<T>& density) {
    if (!trajectories[p].advance(t, density)) collapse = {t, p};
    return !collapse;
  }

  bool advance_apart() {
    for (std::size_t p = 0; p < trajectories.size(); ++p) {
      const Trajectory<T>& own = trajectories[p];
      for (std::size_t t = 0; t + 1 < own.states.size(); ++t) {
        if (!advance(p, t, own.states[own.dynamics.regulating_step(t)])) return false;
      }
    }
    return true;
  }

  bool advance_together() {
    for (std::size_t t = 0; t + 1 < trajectories.front().states.size(); ++t) {
      const std::size_t regulating = trajectories.front().dynamics.regulating_step(t);
      competition_.gather<T>([&](std::size_t p) { return trajectories[p].states[regulating].value; }, densities_);
      std::ranges::transform(densities_, crowding_.begin(), logged<T>);
      for (std::size_t p = 0; p < trajectories.size(); ++p) {
        if (!advance(p, t, crowding_[competition_.row_of[p]])) return false;
      }
    }
    return true;
  }

  const JointDensity& joint_;
  const CompetitionMatrix& competition_;
  std::vector<T> values_;
  /// For each crowd: its density now, with its log, and at the guides' references through time.
  std::vector<T> densities_;
  std::vector<Logged<T>> crowding_;
  std::vector<std::vector<T>> references_;
};

class JointDensity::Workspace final : public PassEvaluator<Pass, JointDensity> {
 public:
  Workspace(const JointDensity& joint, const RecordedPass* recorded)
      : PassEvaluator(joint, recorded),
        joint_(joint),
        log_states_(joint.community_.populations.size()) {}

  /// Where nobody counted, a catastrophe may have struck in any step or none, and no gradient leads from one
  /// of these modes to another. So a run of states is raised or lowered by a catastrophe's loss, or the steps
  /// into and out of it change places. Both moves undo themselves, and keep volume among the log states.
  double propose(Random& random, std::span<double> point) override {
    const bool in_gap = joint_.counted_.empty() || (!joint_.gaps_.empty() && random.uniform() < 0.8);
    const std::vector<Place>& places = in_gap ? joint_.gaps_ : joint_.counted_;
    const auto [population, first] = places[random.index(places.size())];
    std::vector<Trajectory<double>>& trajectories = plain().trajectories;
    plain().run(point);
    const double before = log_widths();
    for (std::size_t p = 0; p < trajectories.size(); ++p) {
      log_states_[p].resize(trajectories[p].states.size());
      std::ranges::transform(trajectories[p].states, log_states_[p].begin(), &Logged<double>::log);
      trajectories[p].aim_at(log_states_[p], joint_.latents_of(p, point));
    }
    shift_run(trajectories[population].dynamics, first, random, log_states_[population]);
    const bool possible = plain().run(point).total != impossible;
    for (Trajectory<double>& own : trajectories) own.aim_at({}, {});
    return possible ? before - log_widths() : impossible;
  }

 private:
  double log_widths() {
    double total = 0;
    for (const Trajectory<double>& own : plain().trajectories) total += own.log_widths;
    return total;
  }

  static void shift_run(const Dynamics<double>& dynamics, std::size_t first, Random& random,
                        std::span<double> logs) {
    std::size_t end = first + 1;
    while (end < logs.size() && dynamics.blueprint().series.counts_at(end).empty()) ++end;
    if (random.uniform() < 0.5) end = first + 1 + random.index(end - first);
    const double loss = dynamics.regime(first - 1).catastrophe.spared.log;
    double shift = random.uniform() < 0.5 ? loss : -loss;
    if (end < logs.size() && random.uniform() < 0.7)
      shift = (logs[end] - logs[end - 1]) - (logs[first] - logs[first - 1]);
    for (double& value : logs.subspan(first, end - first)) value += shift;
  }

  const JointDensity& joint_;
  std::vector<std::vector<double>> log_states_;
};

JointDensity::JointDensity(Community community, ParameterTable table)
    : community_(std::move(community)),
      table_(std::move(table)),
      latent_firsts_(community_.populations.size()) {
  const ErrorStructure& structure = community_.structure();
  for (std::size_t p = 0; p < latent_firsts_.size(); ++p) {
    const PopulationLayout& own = community_.populations[p];
    if (structure.process && own.first_size &&
        std::ranges::count(community_.populations, own.first_size, &PopulationLayout::first_size) == 1) {
      if (const std::optional<Prior> prior = table_.hand_over(*own.first_size))
        latent_firsts_[p].emplace(*own.first_size, *prior, table_.infos()[*own.first_size]);
    }
    const std::size_t known_states =
        structure.observation ? (latent_firsts_[p] || own.depletion ? 0 : 1) : own.series.counts.size();
    first_latents_.push_back(first_latents_.back() +
                             (structure.process ? own.series.steps() - known_states : 0));
    if (structure.catastrophes) list_places(p);
  }
  coordinates_ = {table_.discrete_coordinates(), table_.coordinates(), first_latents_.back()};
  coordinates_.smooth = coordinates_.latents == 0 || structure.process.form->support != Support::whole;
  if (coordinates_.smooth && gaps_.size() + counted_.size() > 0)
    coordinates_.own_moves = std::min<std::size_t>(1 + gaps_.size() / 3, 16);
}

void JointDensity::list_places(std::size_t population) {
  const PopulationLayout& own = community_.populations[population];
  for (std::size_t t = 1; t < own.series.steps(); ++t) {
    if (own.series.counts_at(t).empty()) {
      gaps_.push_back({population, t});
    } else if (own.structure.observation) {
      counted_.push_back({population, t});
    }
  }
}

std::unique_ptr<const RecordedPass> JointDensity::record(Values start) const {
  const Recording recording(start);
  Pass<Traced> pass(*this);
  if (start.empty() || !pass.add_up(recording.inputs())) return nullptr;
  Traced base = pass.prior;
  for (const Traced& z : recording.inputs().last(coordinates_.latents))
    base += -0.5 * square(z) - log_sqrt_two_pi;
  const std::size_t parameters = table_.reported().size();
  std::vector<Traced> outputs(parameters + all_steps(community_));
  pass.write(std::span(outputs).first(parameters), std::span(outputs).subspan(parameters));
  auto recorded = std::make_unique<RecordedPass>(recording, pass.total, base, outputs);
  return recording.holds_everywhere() ? std::move(recorded) : nullptr;
}

std::unique_ptr<Evaluator> JointDensity::evaluator(Values start) const {
  std::call_once(recording_tried_, [&] { recorded_ = record(start); });
  return std::make_unique<Workspace>(*this, recorded_.get());
}

const std::vector<FilterProgram>& JointDensity::filter_programs() const {
  std::call_once(filters_tried_, [&] {
    for (std::size_t p = 0; p < community_.populations.size(); ++p) {
      std::optional<FilterProgram> program =
          FilterProgram::record(community_.populations[p], table_, latent_first(p));
      if (!program) return filter_programs_.clear();
      filter_programs_.push_back(std::move(*program));
    }
  });
  return filter_programs_;
}

JointDensity::Starts JointDensity::find_starts() const {
  Pass<double> pass(*this);
  std::optional<Collapse> latest;
  Matrix points = possible_starts(table_, coordinates_, all_steps(community_), [&](Values point) {
    const bool possible = pass.run(point).total != impossible;
    latest = std::max(latest, pass.collapse);
    return possible;
  });
  return {std::move(points), latest};
}

}  // namespace rookery::abundance
