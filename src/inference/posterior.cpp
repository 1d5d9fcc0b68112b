#include "inference/posterior.hpp"

namespace rookery {
namespace {

constexpr std::size_t mixture_draws = 10'000;

/// The fit and the row of the `i`th of `count` draws.
std::pair<const Fit*, std::size_t> locate(const std::vector<Posterior::Member>& members, std::size_t i,
                                          std::size_t count) {
  double position = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
  auto member = members.begin();
  for (; member + 1 != members.end() && position >= member->weight; ++member) position -= member->weight;
  const std::size_t draws = member->fit->draws.size();
  const double row = std::fmin(position / member->weight, 1) * static_cast<double>(draws);
  return {member->fit.get(), std::min(static_cast<std::size_t>(row), draws - 1)};
}

std::vector<Posterior::Member> members_of_average(const std::vector<NamedFit>& fits,
                                                  const std::vector<ModelWeight>& model_weights) {
  std::vector<Posterior::Member> members;
  for (std::size_t i = 0; i < model_weights.size(); ++i) {
    if (model_weights[i].is_ranked()) members.push_back({fits[i].fit, model_weights[i].advice_weight});
  }
  return members;
}

}  // namespace

bool Posterior::trusted() const {
  return std::ranges::all_of(members_, [](const Member& member) { return member.fit->verdict.trusted; });
}

std::size_t Posterior::most_draws() const {
  std::size_t most = 0;
  for (const Member& member : members_) most = std::max(most, member.fit->draws.size());
  return most;
}

Posterior::Pick Posterior::pick(std::size_t i, std::size_t count) const {
  const auto [fit, row] = locate(members_, i, count);
  return {*fit->model, fit->draws[row]};
}

std::vector<Posterior> Posterior::parts() const {
  return mapped(leading_model().parts(), [&](Part part) { return Posterior(name_, members_, part); });
}

const Timeline& Posterior::timeline() const {
  const auto length = [&](const Member& member) { return member.fit->model->timeline(part_).times.size(); };
  return std::ranges::min_element(members_, {}, length)->fit->model->timeline(part_);
}

std::vector<double> Posterior::draws_of(const std::string& parameter) const {
  const std::size_t count = is_average() ? mixture_draws : most_draws();
  std::vector<double> values;
  const Fit* fit = nullptr;
  std::optional<std::size_t> column;
  for (std::size_t i = 0; i < count; ++i) {
    const auto [member, row] = locate(members_, i, count);
    if (std::exchange(fit, member) != member) column = fit->column_of(parameter);
    if (column) values.push_back(fit->value(row, *column));
  }
  return values;
}

std::vector<ParameterSummary> Posterior::summary() const {
  if (!is_average()) return members_.front().fit->whole_summary();
  std::vector<ParameterSummary> shared;
  for (const ParameterSummary& parameter : members_.front().fit->whole_summary()) {
    const auto has_it = [&](const Member& member) {
      const ParameterSummary* own = find_named(member.fit->summary, parameter.name);
      if (own == nullptr) own = find_named(member.fit->derived_summary, parameter.name);
      return own != nullptr && own->sense == parameter.sense && own->discrete == parameter.discrete;
    };
    if (std::ranges::all_of(members_, has_it))
      shared.push_back(
          summarise(parameter.name, parameter.label, parameter.discrete, draws_of(parameter.name), 0));
  }
  return shared;
}

std::vector<TrajectorySummary> Posterior::trajectories() const {
  if (!is_average()) {
    std::vector<TrajectorySummary> own = members_.front().fit->populations;
    own.push_back(members_.front().fit->trajectory_of({}));
    return own;
  }
  const auto lengths = mapped(parts(), [](const Posterior& part) { return part.timeline().times.size(); });
  const std::size_t count =
      std::clamp<std::size_t>(20'000'000 / leading_model().state_count(), 200, mixture_draws);
  return summarise_trajectories(
      count, [&](std::size_t i) { return pick(i, count); }, lengths, 1);
}

std::string why_no_average(const std::vector<NamedFit>& fits, const std::vector<ModelWeight>& model_weights) {
  const std::vector<Posterior::Member> members = members_of_average(fits, model_weights);
  for (const Posterior::Member& member : members) {
    const Model& model = *member.fit->model;
    const Model& first = *members.front().fit->model;
    if ((model.state_meaning().uncounted_classes > 0) != (first.state_meaning().uncounted_classes > 0))
      return "The models are not averaged, since some give the size of what is counted, and others that of "
             "all classes.";
    if (model.timeline().times.back() != first.timeline().times.back() ||
        model.timeline().step != first.timeline().step ||
        names_in(model.populations()) != names_in(first.populations()))
      return "The models are not averaged, since they differ in their populations or their last time.";
  }
  return "";
}

std::vector<Posterior> posteriors_of(const std::vector<NamedFit>& fits,
                                     const std::vector<ModelWeight>& model_weights) {
  auto posteriors = mapped(fits, [](const NamedFit& named) {
    return Posterior(named.name, {{named.fit, 1}});
  });
  std::vector<Posterior::Member> members = members_of_average(fits, model_weights);
  if (members.size() > 1 && why_no_average(fits, model_weights).empty())
    posteriors.emplace_back(std::string(averaged_model_name), std::move(members));
  return posteriors;
}

}  // namespace rookery
