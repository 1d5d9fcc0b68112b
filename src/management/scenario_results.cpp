#include "management/scenario_results.hpp"

#include <numeric>

#include "base/parallel.hpp"

namespace rookery {
namespace {

/// Where one path stands against its own reference points at one time.
struct KobeCell {
  bool is_known = false;
  bool is_above_size = false;
  bool is_below_rate = false;
};

/// The average annual variation of management procedures: the changes in the take, over the takes.
double variation_of(Values takes) {
  double changes = 0;
  for (std::size_t t = 1; t < takes.size(); ++t) changes += abs(takes[t] - takes[t - 1]);
  return changes > 0 ? changes / static_cast<double>(takes.size() - 1) / mean(takes) : 0;
}

/// Runs one scenario on every path, and gathers what each part needs of them.
class ScenarioRun {
 public:
  enum class Detail { short_term, long_term, all };

  ScenarioRun(const ProjectionContext& context, const Scenario& scenario, Detail detail, unsigned threads)
      : context_(context),
        paths_(context.paths),
        runs_(paths_, scenario),
        cost_(scenario.cost.value_or(0)),
        parts_(paths_.whole().leading_model().parts()),
        first_part_(detail == Detail::short_term ? parts_.size() - 1 : 0),
        reach_(detail == Detail::all ? red_list_reach(paths_) : 0),
        far_steps_(detail == Detail::short_term
                       ? paths_.steps()
                       : std::max({paths_.steps() + 1, paths_.long_term_steps(), reach_})),
        results_(parts_.size()),
        futures_(parts_.size()),
        kobe_(parts_.size()),
        last_arrivals_(mapped(parts_, [&](Part part) {
          return scenario.last_arrival(paths_.steps(),
                                       part ? paths_.whole().leading_model().populations()[*part].name : "");
        })) {
    for (std::size_t j = first_part_; j < parts_.size(); ++j) {
      results_[j].projection = blank_projection(paths_, scenario);
      results_[j].by_path = Matrix(paths_.paths(), performance_count, no_value);
      results_[j].long_term.resize(detail == Detail::short_term ? 0 : paths_.examined());
      futures_[j].resize(reach_ > 0 ? paths_.examined() : 0);
      if (detail == Detail::all && !context.productivities[j].productions.empty())
        kobe_[j].resize(paths_.examined() * (paths_.steps() + 1));
    }
    constexpr std::size_t chunks = 16;
    parallel_for(chunks, threads, [&](std::size_t chunk) {
      Workspace work{runs_.make_record(far_steps_)};
      for (std::size_t path = chunk * paths_.paths() / chunks; path < (chunk + 1) * paths_.paths() / chunks;
           ++path)
        run_path(path, work);
    });
    if (detail != Detail::short_term) add_depletion(scenario, detail, threads);
    std::vector<std::size_t> rows(paths_.paths());
    std::iota(rows.begin(), rows.end(), 0);
    for (std::size_t j = first_part_; j < parts_.size(); ++j)
      results_[j].consequences = consequences_over(results_[j].by_path, rows);
  }

  [[nodiscard]] const ScenarioResults& of_whole() const { return results_.back(); }

  std::vector<ScenarioResults> finish(unsigned threads) {
    parallel_for(parts_.size(), threads, [&](std::size_t j) {
      ScenarioResults& own = results_[j];
      summarise_paths(own.projection, paths_.extinction());
      own.risk = risk_of(own.projection);
      own.outcomes = outcomes_by_nature(
          own.projection, context_.unmanaged.empty() ? own.projection : context_.unmanaged[j].projection);
      if (reach_ > 0) own.red_list = red_list_of(paths_, context_.pasts[j], futures_[j]);
      own.kobe = kobe_chances(kobe_[j]);
      if (parts_[j]) own.by_path = {};
    });
    return std::move(results_);
  }

 private:
  struct Workspace {
    PathRecord record;
    std::array<std::vector<double>, 4> sums{};
  };

  /// One part of one path.
  struct Series {
    Values sizes, takes, mature, harvestable;
    /// The first step that ends in extinction.
    double step_of_loss = infinity;
  };

  void run_path(std::size_t path, Workspace& work) {
    const bool is_examined = path % paths_.stride() == 0;
    const std::size_t steps = is_examined ? far_steps_ : paths_.steps();
    const PathRecord& record = work.record;
    const Model& model = runs_.run(path, steps, work.record);
    for (std::size_t j = first_part_; j < parts_.size(); ++j) {
      const auto row = [&](const Matrix& all, std::size_t k) {
        return row_of_part(model, parts_[j], all, steps + 1, work.sums.at(k));
      };
      const Values sizes = row(record.sizes, 0);
      const bool by_class = record.adults.rows() > 0;
      Series own{sizes, row(record.takes, 1), by_class ? row(record.adults, 2) : sizes,
                 by_class ? row(record.harvestable, 3) : sizes};
      const Values watched = paths_.extinction().of_adults ? own.mature : sizes;
      // A reintroduction starts below the threshold, so it can be judged only once its animals have come.
      const std::size_t first = paths_.extinction().is_reached_by(watched.front())
                                    ? std::max<std::size_t>(1, last_arrivals_[j])
                                    : 1;
      const auto loss = std::find_if(watched.begin() + static_cast<std::ptrdiff_t>(first), watched.end(),
                                     [&](double size) { return paths_.extinction().is_reached_by(size); });
      if (loss != watched.end()) own.step_of_loss = static_cast<double>(loss - watched.begin());
      add_projected(j, path, own, !std::isnan(model.timeline(parts_[j]).harvest.back()));
      if (is_examined) add_examined(j, path / paths_.stride(), own);
    }
  }

  double& performance(std::size_t part, std::size_t path, Performance of) {
    return results_[part].by_path(path, static_cast<std::size_t>(of));
  }

  void add_projected(std::size_t j, std::size_t path, const Series& own, bool is_first_take_recorded) {
    using enum Performance;
    const std::size_t steps = paths_.steps();
    Projection& projection = results_[j].projection;
    const Values sizes = own.sizes.first(steps + 1);
    std::ranges::copy(sizes, projection.sizes.row(path).begin());
    projection.yields[path] = mean(own.takes.first(steps));
    projection.crossings[path] =
        static_cast<std::size_t>(std::min(own.step_of_loss, static_cast<double>(steps + 1)));
    // A take that the table records is the same under every option, and no yield of any.
    const Values chosen = own.takes.first(steps).subspan(is_first_take_recorded && steps > 1 ? 1 : 0);
    performance(j, path, yield) = mean(chosen) / paths_.step();
    performance(j, path, yield_variation) = variation_of(chosen);
    performance(j, path, cost) = cost_ / paths_.step();
    performance(j, path, final_size) = sizes.back();
    performance(j, path, expected_minimum) = std::ranges::min(sizes.subspan(1));
    performance(j, path, p_decline) = sizes.back() < sizes.front() ? 1 : 0;
    performance(j, path, p_quasi_extinct) =
        paths_.extinction().if_defined(projection.crossings[path] <= steps ? 1 : 0);
  }

  void add_examined(std::size_t j, std::size_t k, const Series& own) {
    const std::size_t path = k * paths_.stride();
    if (!results_[j].long_term.empty()) {
      const bool is_lost = own.step_of_loss <= static_cast<double>(paths_.long_term_steps());
      results_[j].long_term[k] = {own.sizes[paths_.long_term_steps()], is_lost};
      performance(j, path, Performance::p_quasi_extinct_long) =
          paths_.extinction().if_defined(is_lost ? 1 : 0);
    }
    if (reach_ > 0) futures_[j][k] = far_future_of(paths_, context_.pasts[j], own.mature, own.step_of_loss);
    const Productivity& productivity = context_.productivities[j];
    if (productivity.productions.empty() || std::isnan(productivity.productions[k].msy)) return;
    const Production& production = productivity.productions[k];
    // A chance that held only under improbable models would pass for the whole posterior's.
    if (productivity.reference.share >= 0.5)
      performance(j, path, Performance::p_overfished) =
          own.sizes[paths_.steps()] < production.size_at_msy ? 1 : 0;
    for (std::size_t t = 0; t <= paths_.steps() && !kobe_[j].empty(); ++t) {
      // A stock that has been fished out yields nothing, but not because it is spared.
      const bool is_below =
          own.harvestable[t] > 0 && own.takes[t] <= production.rate_at_msy() * own.harvestable[t];
      kobe_[j][k * (paths_.steps() + 1) + t] = {true, own.sizes[t] >= production.size_at_msy, is_below};
    }
  }

  /// Against the same paths with the same measures, but nothing taken.
  void add_depletion(const Scenario& scenario, Detail detail, unsigned threads) {
    const Scenario spared = scenario.unharvested();
    std::vector<ScenarioResults> own_baseline;
    if (scenario.takes_anything() && !spared.measures.empty())
      own_baseline = ScenarioRun(context_, spared, detail, threads).results_;
    const std::vector<ScenarioResults>& baseline =
        !scenario.takes_anything() ? results_ : (own_baseline.empty() ? context_.unmanaged : own_baseline);
    const double least_share = paths_.settings().advice.least_share;
    for (std::size_t k = 0; k < paths_.examined(); ++k) {
      bool is_any_depleted = false;
      for (std::size_t j = 0; j < parts_.size(); ++j) {
        const double size = results_[j].long_term[k].size;
        // Where no risk of loss is given, nothing else would show a stock that is gone whatever is done.
        const bool is_depleted = size < least_share * baseline[j].long_term[k].size ||
                                 (size <= 0 && !paths_.extinction().is_defined());
        is_any_depleted = is_any_depleted || is_depleted;
        // A total can look well while a harvest wipes out one of its populations.
        performance(j, k * paths_.stride(), Performance::p_depleted) =
            (parts_[j] ? is_depleted : is_any_depleted) ? 1 : 0;
      }
    }
  }

  [[nodiscard]] std::vector<KobeChances> kobe_chances(const std::vector<KobeCell>& cells) const {
    std::vector<KobeChances> chances(cells.empty() ? 0 : paths_.steps() + 1);
    for (std::size_t t = 0; t < chances.size(); ++t) {
      const auto chance_of = [&](const auto& holds) {
        std::array<double, 2> counts{};
        for (std::size_t i = t; i < cells.size(); i += chances.size())
          counts.at(holds(cells[i]) ? 1 : 0) += cells[i].is_known ? 1 : 0;
        return counts[1] / (counts[0] + counts[1]);
      };
      chances[t] = {chance_of([](KobeCell c) { return c.is_above_size && c.is_below_rate; }),
                    chance_of([](KobeCell c) { return !c.is_above_size && !c.is_below_rate; }),
                    chance_of([](KobeCell c) { return c.is_above_size; }),
                    chance_of([](KobeCell c) { return c.is_below_rate; })};
    }
    return chances;
  }

  const ProjectionContext& context_;
  const ProjectionPaths& paths_;
  ScenarioPaths runs_;
  double cost_;
  std::vector<Part> parts_;
  std::size_t first_part_;
  /// The steps of the Red List, and the most that an examined path is run for.
  std::size_t reach_;
  std::size_t far_steps_;
  /// These have an entry for each part.
  std::vector<ScenarioResults> results_;
  std::vector<std::vector<FarFuture>> futures_;
  std::vector<std::vector<KobeCell>> kobe_;
  std::vector<std::size_t> last_arrivals_;
};

}  // namespace

std::vector<ScenarioResults> run_scenario(const ProjectionContext& context, const Scenario& scenario,
                                          unsigned threads) {
  return ScenarioRun(context, scenario, ScenarioRun::Detail::all, threads).finish(threads);
}

Consequences consequences_of(const ProjectionContext& context, const Scenario& scenario, bool wants_long_term,
                             unsigned threads) {
  using enum ScenarioRun::Detail;
  return ScenarioRun(context, scenario, wants_long_term ? long_term : short_term, threads)
      .of_whole()
      .consequences;
}

}  // namespace rookery
