#pragma once

#include "families/structured/history.hpp"
#include "families/structured/term.hpp"

namespace rookery::structured {

/// Gives each datum its term, from a history.
template <class T>
class Likelihood {
 public:
  explicit Likelihood(const Design& design)
      : design_(design), counting_(design.sources.size()), marked_(design.classes.size()), next_(marked_) {
    for (std::size_t s = 0; s < design.sources.size(); ++s) {
      if (const auto* counts = std::get_if<Counts>(&design.sources[s].content))
        counting_[s].emplace(counts->layout);
    }
  }

  void set(std::span<const T> values) {
    for (std::optional<CountModel<T>>& own : counting_) {
      if (own) own->set(values);
    }
  }

  /// For a source of counts.
  [[nodiscard]] const CountModel<T>& counting(std::size_t source) const { return counting_[source].value(); }

  /// Calls `visit(datum, term)` for each datum that is scored, in the order of the sources and their data.
  void for_each_term(const History<T>& history, const auto& visit) {
    for (std::size_t s = 0; s < design_.sources.size(); ++s) {
      const Source& source = design_.sources[s];
      const auto emit = [&](std::size_t k, const Term<T>& term) {
        if (design_.scores(source, source.data[k])) visit(source.data[k], term);
      };
      if (source.used)
        std::visit([&](const auto& content) { terms(s, content, history, emit); }, source.content);
    }
  }

 private:
  void terms(std::size_t s, const Counts& counts, const History<T>& history, const auto& emit) const {
    for (std::size_t k = 0; k < counts.layout.series.counts.size(); ++k) {
      const Count& count = counts.layout.series.counts[k];
      if (!counts.layout.errors.observation) {
        const std::size_t t = design_.sources[s].data[k].step;
        if (t > 0)
          emit(k,
               {design_.errors.process.form, history.before_error(t), history.process.noise(t - 1).spread});
        continue;
      }
      emit(k, {counts.layout.errors.observation.form,
               counting(s).catchability(count).value *
                   sum_over(counts.classes, history.numbers(design_.sources[s].data[k].step)),
               counting(s).spread_of(count)});
    }
  }

  void terms(std::size_t s, const Composition& composition, const History<T>& history, const auto& emit) {
    const Source& source = design_.sources[s];
    const std::size_t groups = composition.groups.size();
    for (std::size_t k = 0; k < source.data.size(); ++k) {
      const std::size_t group = composition.group_of[k];
      // `marked_` holds each group's number, and `next_` those of it and all later ones.
      for (std::size_t g = groups; group == 0 && g-- > 0;) {
        marked_[g] = sum_over(composition.groups[g], history.numbers(source.data[k].step));
        next_[g] = g + 1 < groups ? marked_[g] + next_[g + 1] : marked_[g];
      }
      emit(k, {nullptr, marked_[group] / next_[group], {}, source.robust});
    }
  }

  void terms(std::size_t s, const Productivity& productivity, const History<T>& history,
             const auto& emit) const {
    static const ErrorForm* const poisson = find_named(error_forms(), "poisson");
    const Source& source = design_.sources[s];
    for (std::size_t k = 0; k < source.data.size(); ++k) {
      const std::size_t t = source.data[k].step;
      const T born =
          weighted_sum(productivity.classes[k], history.rates(t)[Rate::fecundity], history.numbers(t));
      emit(k, {poisson,
               source.data[k].trials * born / sum_over(productivity.classes[k], history.numbers(t)),
               {},
               source.robust});
    }
  }

  /// A forward filter along each history. A node keeps the chances that its animals are alive in each class,
  /// given all that was seen before its step, and the chance that they are seen at it.
  void terms(std::size_t s, const Marks& marks, const History<T>& history, const auto& emit) {
    const Source& source = design_.sources[s];
    alive_.clear();
    offsets_.clear();
    seen_.clear();
    for (std::size_t k = 0; k < marks.nodes.size(); ++k) {
      const MarkNode& node = marks.nodes[k];
      const std::size_t t = source.data[k].step;
      offsets_.push_back(alive_.size());
      alive_.resize(alive_.size() + node.last + 1 - node.first, T(0));
      if (!node.parent) carry(node.released_as, T(1), node, t - 1, history);
      for (std::size_t i = node.parent ? marks.nodes[*node.parent].first : 1;
           node.parent && i <= marks.nodes[*node.parent].last; ++i) {
        const T& before = alive_[offsets_[*node.parent] + i - marks.nodes[*node.parent].first];
        const T recapture =
            source.data[*node.parent].is_scored ? history.rates(t - 1)[Rate::recapture][i] : T(0);
        const T& seen = seen_[*node.parent];
        const T evidence = node.seen_before ? seen : 1 - seen;
        carry(i,
              before * (node.seen_before ? recapture : 1 - recapture) *
                  where_positive(evidence, 1 / evidence, T(0)),
              node, t - 1, history);
      }
      T seen = 0;
      for (std::size_t i = node.first; i <= node.last && source.data[k].is_scored; ++i)
        seen += alive_[offsets_[k] + i - node.first] * history.rates(t)[Rate::recapture][i];
      seen_.push_back(seen);
      emit(k, {nullptr, seen, {}, source.robust});
    }
  }

  /// Adds to the newest node what becomes, in the step from t, of that share in class i.
  void carry(std::size_t i, const T& share, const MarkNode& node, std::size_t t, const History<T>& history) {
    const std::size_t size = design_.classes.size();
    const std::vector<T>& advance = history.rates(t)[Rate::advance];
    const auto arrive = [&](std::size_t to, const T& part) {
      alive_[offsets_.back() + to - node.first] +=
          design_.harvests.empty() ? part : part * history.spared(t, to);
    };
    const T survived = share * history.rates(t)[Rate::survival][i];
    if (i == size && design_.spec.two_sexes) {
      arrive(0, survived * history.rates(t).female_share());
      return arrive(design_.classes.first_male, survived * (1 - history.rates(t).female_share()));
    }
    if (i == size) return arrive(0, survived);
    if (design_.classes.is_last(i)) return arrive(i, survived);
    if (advance.empty()) return arrive(i + 1, survived);
    arrive(i + 1, survived * advance[i]);
    arrive(i, survived * (1 - advance[i]));
  }

  /// The marked live as the others do, and a lethal sample takes the same share of them.
  void terms(std::size_t s, const Examinations& examinations, const History<T>& history, const auto& emit) {
    const Source& source = design_.sources[s];
    std::ranges::fill(marked_, T(0));
    auto row = examinations.rows.begin();
    for (std::size_t t = row->step; row != examinations.rows.end(); ++t) {
      const std::span<const T> numbers = history.numbers(t);
      const VitalRates<T>& rates = history.rates(t);
      next_ = marked_;
      const auto first = row;
      for (; row != examinations.rows.end() && row->step == t; ++row) {
        const T present = sum_over(row->classes, numbers);
        if (row->recaptures)
          emit(*row->recaptures, {nullptr, sum_over<T>(row->classes, marked_) / present, {}, source.robust});
        if (const std::optional<std::size_t>& k = row->catch_at_effort) {
          const ErrorForm& form = *examinations.error;
          const T scale = design_.source_scales[s].in(history.process.values(t), 1);
          emit(*k, {&form,
                    source.data[*k].trials * weighted_sum(row->classes, rates[Rate::catchability], numbers),
                    form.spread(scale, T(1), form.can_be_robust ? source.robust : 0)});
        }
        if (!examinations.lethal || row->examined == 0) continue;
        for (const std::size_t i : row->classes) next_[i] += -marked_[i] * (row->examined / present);
      }
      for (auto release = first; release != row; ++release) {
        if (release->released > 0)
          next_[release->classes[0]] +=
              release->released * rates[Rate::marking_survival][release->classes[0]];
      }
      if (row == examinations.rows.end()) break;
      rates.survive(next_, marked_);
      for (std::size_t i = 0; i < marked_.size() && !design_.harvests.empty(); ++i)
        marked_[i] = marked_[i] * history.spared(t, i);
    }
  }

  static T weighted_sum(const Selection& classes, const std::vector<T>& weights, std::span<const T> numbers) {
    T total = 0;
    for (const std::size_t i : classes) total += weights[i] * numbers[i];
    return total;
  }

  const Design& design_;
  std::vector<std::optional<CountModel<T>>> counting_;
  /// Workspace with a place for each class.
  std::vector<T> marked_;
  std::vector<T> next_;
  /// For each node of marks: where its classes begin in `alive_`, and its chance of being seen.
  std::vector<T> alive_;
  std::vector<std::size_t> offsets_;
  std::vector<T> seen_;
};

}  // namespace rookery::structured
