#include "analysis/subject.hpp"

#include <utility>

namespace rookery {
namespace {

constexpr std::size_t mixture_draws = 10'000;

}  // namespace

bool Subject::trusted() const {
  return std::ranges::all_of(members_, [](const Member& member) { return member.fit->verdict.trusted; });
}

std::size_t Subject::most_draws() const {
  std::size_t most = 0;
  for (const Member& member : members_) most = std::max(most, member.fit->draws.size());
  return most;
}

Subject::Pick Subject::pick(std::size_t i, std::size_t count) const {
  double position = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
  auto member = members_.begin();
  for (; member + 1 != members_.end() && position >= member->weight; ++member) position -= member->weight;
  const Draws& draws = member->fit->draws;
  const double row = std::fmin(position / member->weight, 1) * static_cast<double>(draws.size());
  return {*member->fit->model, draws[std::min(static_cast<std::size_t>(row), draws.size() - 1)]};
}

std::vector<double> Subject::draws_of(const std::string& parameter) const {
  const std::size_t count = is_average() ? mixture_draws : most_draws();
  std::vector<double> values;
  const Model* model = nullptr;
  std::size_t column = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Pick picked = pick(i, count);
    if (std::exchange(model, &picked.model) != &picked.model) {
      const std::vector<std::string> names = model->parameters().reported_names();
      column = static_cast<std::size_t>(std::ranges::find(names, parameter) - names.begin());
    }
    if (column < picked.draw.parameters.size()) values.push_back(picked.draw.parameters[column]);
  }
  return values;
}

std::vector<ParameterSummary> Subject::summary() const {
  if (!is_average()) return members_.front().fit->summary;
  std::vector<ParameterSummary> shared;
  for (const ParameterSummary& parameter : members_.front().fit->summary) {
    const auto has_it = [&](const Member& member) {
      const ParameterSummary* own = find_named(member.fit->summary, parameter.name);
      return own != nullptr && own->label == parameter.label && own->discrete == parameter.discrete;
    };
    if (std::ranges::all_of(members_, has_it))
      shared.push_back(
          summarise(parameter.name, parameter.label, parameter.discrete, draws_of(parameter.name), 0));
  }
  return shared;
}

std::vector<Band> Subject::states() const {
  return is_average() ? mixed_bands(false) : members_.front().fit->states;
}

std::vector<Band> Subject::expected_counts() const {
  return is_average() ? mixed_bands(true) : members_.front().fit->expected_counts;
}

std::vector<Band> Subject::mixed_bands(bool as_counts) const {
  const std::size_t steps = leading_model().state_count();
  Matrix mixed(std::clamp<std::size_t>(20'000'000 / steps, 200, mixture_draws), steps);
  for (std::size_t i = 0; i < mixed.rows(); ++i) {
    const Pick picked = pick(i, mixed.rows());
    std::ranges::copy(picked.draw.states, mixed.row(i).begin());
    if (as_counts) picked.model.expected_counts(picked.draw, mixed.row(i));
  }
  std::vector<Band> bands;
  for (std::size_t t = 0; t < steps; ++t) bands.push_back(band_of(mixed.column(t)));
  return bands;
}

std::vector<Subject> subjects_of(const std::vector<NamedFit>& fits, const std::vector<Standing>& standings) {
  std::vector<Subject> subjects;
  std::vector<Subject::Member> members;
  for (std::size_t i = 0; i < fits.size(); ++i) {
    subjects.emplace_back(fits[i].name, std::vector<Subject::Member>{{fits[i].fit, 1}});
    if (standings[i].group == 1 && !std::isnan(standings[i].probability))
      members.push_back({fits[i].fit, standings[i].probability});
  }
  const auto same_times = [&](const Subject::Member& m) {
    return m.fit->model->timeline().times == members.front().fit->model->timeline().times;
  };
  if (members.size() > 1 && std::ranges::all_of(members, same_times))
    subjects.emplace_back(std::string(averaged_model_name), std::move(members));
  return subjects;
}

}  // namespace rookery
