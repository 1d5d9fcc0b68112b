#include "analysis/advice/red_list.hpp"

namespace rookery {
namespace {

constexpr double century = 100;

std::array<double, 4> category_shares(Values reductions, const std::array<double, 3>& limits) {
  std::array<double, 4> shares{};
  for (const double reduction : reductions) {
    const auto missed = std::ranges::count_if(limits, [&](double limit) { return reduction < limit; });
    shares.at(static_cast<std::size_t>(missed)) += 1;
  }
  for (double& value : shares) value /= static_cast<double>(reductions.size());
  return shares;
}

}  // namespace

std::optional<RedList> red_list(const Subject& subject, const Futures& futures, const Scenario& scenario,
                                std::optional<double> generation_time) {
  const Timeline& timeline = subject.leading_model().timeline();
  if (!Interval{0.08, 10}.contains(timeline.step)) return std::nullopt;
  const auto steps_in = [&](double years) {
    return static_cast<std::size_t>(std::llround(years / timeline.step));
  };
  const double generation = generation_time.value_or(0);
  const std::size_t now = timeline.times.size() - 1;
  const std::size_t span = steps_in(std::max(10.0, 3 * generation));
  const std::size_t from = now - std::min(now, span);
  const std::size_t to = std::min(from + span, now + steps_in(century));

  RedList result;
  result.window = {timeline.times[from],
                   timeline.times[from] + static_cast<double>(to - from) * timeline.step};
  result.horizons = {std::clamp(3 * generation, 10.0, century), std::clamp(5 * generation, 20.0, century),
                     century};
  // A century is long, so it is run on a share of the paths.
  const std::size_t stride = std::max<std::size_t>(1, futures.paths() / 4000);
  std::vector<double> sizes(steps_in(century));
  std::vector<double> takes(sizes.size());
  std::vector<double> reductions;
  std::vector<double> steps_survived;
  for (std::size_t path = 0; path < futures.paths(); path += stride) {
    const Values history = futures.start(path).draw.states;
    futures.run(path, scenario, {sizes, takes});
    reductions.push_back(1 - (to <= now ? history[to] : sizes[to - now - 1]) / history[from]);
    const auto end = std::ranges::find_if(sizes, [&](double size) { return size <= futures.threshold(); });
    steps_survived.push_back(static_cast<double>(end - sizes.begin()));
  }
  result.reduction = band_of(reductions);
  result.a1 = category_shares(reductions, a1_reductions);
  result.a2 = category_shares(reductions, a2_reductions);
  for (std::size_t c = 3; c-- > 0;) {
    const auto allowed = static_cast<double>(steps_in(result.horizons.at(c)));
    result.p_extinct.at(c) = share(steps_survived, [&](double survived) { return survived < allowed; });
    if (result.p_extinct.at(c) >= extinction_limits.at(c)) result.by_extinction = static_cast<Category>(c);
  }
  return result;
}

}  // namespace rookery
