#include "model/latent/filter_program.hpp"

#include "model/latent/state_mode.hpp"

namespace rookery {
namespace {

/// A logistic this wide against a standard normal lets the weights fade smoothly to both ends of the lattice,
/// which was measured to give the least noise.
constexpr double logistic_scale = 0.85;
/// Of the look-ahead weights' curvature, since an approximation's tails are too light to be believed in full.
constexpr double damping = 0.8;

/// For one kind of step from a parent's ln G: a logistic for the log state, and how well that parent suits
/// it.
struct StateProposal {
  static constexpr std::size_t size = 6;

  Traced slope, intercept, width;
  Traced centre{}, tilt{}, curvature{};

  static StateProposal between(const InformationForm<Traced>& process, const InformationForm<Traced>& state) {
    const Traced variance = 1 / (process.precision + state.precision);
    return {variance * process.precision, variance * (process.information + state.information),
            logistic_scale * sqrt(variance)};
  }

  [[nodiscard]] std::array<Traced, size> parts() const {
    return {slope, intercept, width, centre, tilt, curvature};
  }

  [[nodiscard]] Traced log_look_ahead(const Traced& log_expected) const {
    const Traced offset = log_expected - centre;
    return offset * (tilt + curvature * offset);
  }
};

class FilterRecorder {
 public:
  FilterRecorder(const StateSpace<Traced>& model, const LatentFirstSize* first)
      : model_(model), errors_(model.errors()), series_(model.series()), first_(first), mode_(model, first) {}

  std::vector<Program::Results> sections(std::span<const Traced> inputs, const FilterProgram::Inputs& at) {
    const std::size_t steps = series_.steps();
    std::vector<Program::Results> result(FilterProgram::first_step + 2 * steps);
    if (!errors_.catastrophes) {
      const std::span<const Traced> given = inputs.subspan(at.log_states, steps);
      const StateMode::LogStates log_states(given.begin(), given.end());
      result[FilterProgram::first_move] = mode_.first_move(FilterProgram::reach_of_move(0)).to;
      StateMode::Move move = mode_.move(log_states, inputs[at.reach]);
      move.to.push_back(move.newton_decrement);
      result[FilterProgram::further_move] = move.to;
      result[FilterProgram::fit_proposals] = proposals_about(log_states, inputs[at.settled]);
      for (std::size_t i = at.proposals; i < at.end; i += StateProposal::size)
        proposals_.push_back(
            {inputs[i], inputs[i + 1], inputs[i + 2], inputs[i + 3], inputs[i + 4], inputs[i + 5]});
    }
    for (std::size_t t = 0; t < steps; ++t) {
      for (std::size_t i = 0; i < FilterProgram::group; ++i) {
        const Traced& lowered = inputs[at.uniforms + i];
        const Traced uniform = lowered + where_positive(lowered, 0, 1);
        const NewParticle child =
            t == 0 ? first_state(uniform) : next_state(t, inputs[at.parents + i], uniform);
        finish(t, child, result[FilterProgram::first_step + t]);
        result[FilterProgram::first_step + steps + t].push_back(child.state.value);
      }
    }
    return result;
  }

 private:
  struct NewParticle {
    Logged<Traced> state;
    Traced weight;
    Traced log_weight;
  };
  /// A standard logistic, and one over its density.
  struct Noise {
    explicit Noise(const Traced& uniform)
        : rarity(1 / (uniform * (1 - uniform))), value(log(square(uniform) * rarity)) {}

    Traced rarity;
    Traced value;
  };
  /// An ordinary step or a catastrophe, with the log of how well it explains the step's counts.
  struct Branch {
    StateProposal proposal;
    Traced location;
    Traced log_chance;
    Traced log_look_ahead;
  };

  [[nodiscard]] StateProposal proposal_of(std::size_t t, const StepApproximation& step) const {
    if (t > 0 || first_ == nullptr) return StateProposal::between(step.process, step.state);
    return StateProposal::between({first_->approximation.precision, first_->approximation.information},
                                  step.state);
  }

  [[nodiscard]] Program::Results proposals_about(const StateMode::LogStates& mode,
                                                 const Traced& settled) const {
    Program::Results parts;
    const std::vector<StepApproximation> steps = mode_.about(mode);
    for (std::size_t t = 0; t < steps.size(); ++t) {
      const InformationForm<Traced> later = steps[t].of_expected();
      StateProposal proposal = proposal_of(t, steps[t]);
      proposal.centre = steps[t].log_expected;
      proposal.tilt = later.information - later.precision * proposal.centre;
      proposal.curvature = -0.5 * damping * later.precision;
      const std::array fallback = proposal_of(t, mode_.by_own_counts()[t]).parts();
      for (std::size_t i = 0; i < StateProposal::size; ++i)
        parts.push_back(where_positive(settled, proposal.parts().at(i), fallback.at(i)));
    }
    return parts;
  }

  [[nodiscard]] std::array<Branch, 2> branches(std::size_t t, const Traced& log_expected) const {
    const CatastropheRule<Traced>& rule = model_.noise(t - 1).catastrophe;
    const StepApproximation& own = mode_.by_own_counts()[t];
    const Traced counted = own.state.information / (own.state.precision + 1e-100);
    const auto branch = [&](const InformationForm<Traced>& process, const Traced& location,
                            const Traced& log_chance) {
      const StateProposal proposal = StateProposal::between(process, own.state);
      const Traced surprise = square(location + (process.information / process.precision - counted));
      // A Student t in place of the normal, since a skewed error's tail is far heavier.
      constexpr double df = 16;
      return Branch{proposal, location, log_chance,
                    log_chance + 0.5 * log(proposal.slope) -
                        df / 2 * log1p(proposal.slope * own.state.precision / df * surprise)};
    };
    return {branch(own.process, log_expected, rule.log_no_chance),
            branch(usual_error(*errors_.process.form, rule.spread.scale), log_expected + rule.spared.log,
                   rule.chance.log)};
  }

  [[nodiscard]] Traced log_look_ahead(std::size_t t, const Traced& log_expected) const {
    if (!errors_.catastrophes) return proposals_[t].log_look_ahead(log_expected);
    const auto [ordinary, severe] = branches(t, log_expected);
    return log_add(ordinary.log_look_ahead, severe.log_look_ahead);
  }

  /// The process error is in proportion to G, so its density is that of the state's ratio to G.
  [[nodiscard]] NewParticle perturbed(const Traced& location, const StateProposal& proposal,
                                      const Spread<Traced>& spread, const Traced& uniform) const {
    const Noise noise(uniform);
    const Traced log_state = proposal.slope * location + proposal.intercept + proposal.width * noise.value;
    const Logged<Traced> ratio = from_log(log_state - location);
    return {from_log(log_state), proposal.width * noise.rarity,
            errors_.process.form->log_density<Traced>(ratio, {1, 0}, spread) + ratio.log};
  }

  [[nodiscard]] NewParticle first_state(const Traced& uniform) const {
    const StepApproximation& own = mode_.by_own_counts().front();
    const StateProposal proposal = proposals_.empty() ? proposal_of(0, own) : proposals_.front();
    if (first_ == nullptr) {
      return model_.has_noisy_start() ? perturbed(own.log_expected, proposal, model_.noise(0).spread, uniform)
                                      : NewParticle{from_log(own.log_expected), 1, 0};
    }
    const Noise noise(uniform);
    const Constrained<Traced> bent =
        first_->log_size<Traced>({proposal.intercept, proposal.width}, noise.value);
    const Logged<Traced> size = from_log(bent.value);
    const Interval support = first_->prior.support();
    const Traced room = lesser_of(size.value - support.lower, support.upper - size.value);
    return {size, noise.rarity,
            where_positive(room, first_->prior.log_density_inside(size) + bent.value + bent.log_jacobian,
                           no_value)};
  }

  [[nodiscard]] NewParticle next_state(std::size_t t, const Traced& parent, const Traced& uniform) const {
    NewParticle child = errors_.catastrophes
                            ? perturbed_or_struck(t, parent, uniform)
                            : perturbed(parent, proposals_[t], model_.noise(t - 1).spread, uniform);
    child.log_weight += -log_look_ahead(t, parent);
    return child;
  }

  /// The lowest uniforms have a catastrophe, as many as the counts suggest, and are then spread out again.
  [[nodiscard]] NewParticle perturbed_or_struck(std::size_t t, const Traced& parent,
                                                const Traced& uniform) const {
    constexpr double least_share = 0.03;
    const auto [ordinary, severe] = branches(t, parent);
    const Traced share =
        least_share + (1 - 2 * least_share) * logistic(severe.log_look_ahead - ordinary.log_look_ahead);
    const auto either = [struck = share - uniform](const Traced& yes, const Traced& no) {
      return where_positive(struck, yes, no);
    };
    const ProcessNoise<Traced>& noise = model_.noise(t - 1);
    const Spread<Traced>& spread = noise.catastrophe.spread;
    const Traced rarity = 1 / either(share, 1 - share);
    NewParticle child = perturbed(
        either(severe.location, ordinary.location),
        {either(severe.proposal.slope, ordinary.proposal.slope),
         either(severe.proposal.intercept, ordinary.proposal.intercept),
         either(severe.proposal.width, ordinary.proposal.width)},
        {either(spread.scale, noise.spread.scale), spread.df, spread.robust,
         either(spread.log_constant + severe.log_chance, noise.spread.log_constant + ordinary.log_chance)},
        (uniform - either(0, share)) * rarity);
    child.weight = child.weight * rarity;
    return child;
  }

  /// Scores the counts, and gives the look-ahead weight for the next step.
  void finish(std::size_t t, const NewParticle& child, Program::Results& results) const {
    const Logged<Traced>& state = child.state;
    Traced log_weight = child.log_weight;
    for (const Count& count : series_.counts_at(t)) log_weight += model_.counts.log_density(count, state);
    Traced key;
    if (t + 1 < series_.steps()) {
      // It is NaN for a population that has collapsed, which so comes to weigh nothing.
      key = log(model_.expected_next(t, state.value, state));
      log_weight += log_look_ahead(t + 1, key);
    }
    results.insert(results.end(), {key, child.weight, log_weight});
  }

  const StateSpace<Traced>& model_;
  const ErrorStructure& errors_;
  const Series& series_;
  const LatentFirstSize* first_;
  StateMode mode_;
  std::vector<StateProposal> proposals_;
};

}  // namespace

FilterProgram::Inputs::Inputs(std::size_t values, std::size_t steps)
    : parents(1 + values),
      uniforms(parents + group),
      reach(uniforms + group),
      settled(reach + 1),
      log_states(settled + 1),
      proposals(log_states + steps),
      end(proposals + StateProposal::size * steps) {}

FilterProgram FilterProgram::record(
    const ParameterTable& table, std::size_t steps, const LatentFirstSize* first,
    const std::function<const StateSpace<Traced>&(std::span<const Traced>)>& model_at) {
  std::vector<Traced> values(table.infos().size());
  const Inputs at(values.size(), steps);
  const Recording recording(at.end);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = std::isnan(table.fixed_value(i)) ? recording.inputs()[1 + i] : table.fixed_value(i);
  const StateSpace<Traced>& model = model_at(values);
  return {steps, !model.errors().catastrophes, first == nullptr ? Slot() : first->slot, at,
          Program(recording, FilterRecorder(model, first).sections(recording.inputs(), at), at.parents)};
}

}  // namespace rookery
