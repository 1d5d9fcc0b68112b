#include "sampling/mode_search.hpp"

#include <numeric>

namespace rookery {
namespace {

constexpr std::size_t starts_in_a_round = 8;
constexpr std::size_t most_rounds = 10;
/// Gradients for an ascent while some coordinates are held, and afterwards.
constexpr std::size_t held_gradients = 20;
constexpr std::size_t free_gradients = 200;
/// A peak is dropped if its log density is so far below the best. A lower one may be broader, and weigh more.
constexpr double whole_depth = 20;
constexpr double block_depth = 10;
constexpr std::size_t most_peaks = 12;
/// A mode is negligible if its log weight is so far below the best. Laplace's weights can be far out.
constexpr double negligible_log_weight = -8;

Block first_coordinates(std::size_t count) {
  Block all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void copy_block(const Block& block, Values from, std::span<double> to) {
  for (const std::size_t i : block) to[i] = from[i];
}

double height_of(const Ascent& ascent) { return ascent.walker.density.total; }

}  // namespace

ModeSearch::ModeSearch(const Target& target, std::uint64_t seed, unsigned threads, const Deadline& deadline)
    : target_(target),
      coordinates_(target.coordinates()),
      threads_(threads),
      deadline_(deadline),
      random_(seed, Stream::mode_search),
      moves_(target) {}

bool ModeSearch::is_idle() const {
  return !coordinates_.may_have_modes || !coordinates_.smooth ||
         coordinates_.parameters == coordinates_.discrete || deadline_.passed();
}

bool ModeSearch::has_sound_peak() const {
  constexpr double greatest_narrowness = 50;
  return !peaks_.empty() && (coordinates_.latents == 0 || peaks_.front().narrowness < greatest_narrowness);
}

void ModeSearch::search() {
  if (is_idle()) return;
  const bool is_first = peaks_.empty();
  double height = is_first ? impossible : peaks_.front().top.density.total;
  search_whole();
  if (peaks_.empty()) return;
  if (!blocks_) {
    blocks_ = independent_blocks(target_, peaks_.front().top.position);
    shared_ = first_coordinates(coordinates_.dimension());
    for (const Block& block : *blocks_)
      std::erase_if(shared_, [&](std::size_t i) { return contains(block, i); });
    std::ranges::copy_if(shared_, std::back_inserter(shared_parameters_),
                         [&](std::size_t i) { return i < coordinates_.parameters; });
    block_peaks_.resize(blocks_->size());
  }
  const bool has_blocks = !blocks_->empty();
  // Each new peak is a sign of more, and earns further rounds.
  std::size_t rounds = 1 + (is_first ? 1 : 0) + 2 * (peaks_.size() - 1);
  for (std::size_t round = has_blocks ? 0 : 1;
       round < (has_sound_peak() ? std::min(rounds, most_rounds) : most_rounds) && !deadline_.passed();
       ++round) {
    rounds += 2 * (has_blocks && round % 2 == 0 ? search_by_blocks() : search_whole());
  }
  constexpr int most_improvements = 3;
  constexpr double notable_gain = 0.5;
  for (int round = 0; has_blocks && round < most_improvements; ++round) {
    const Walker best = peaks_.front().top;
    if (best.density.total < std::exchange(height, best.density.total) + notable_gain) break;
    search_blocks_at(best);
  }
}

void ModeSearch::ascend_from(const Matrix& points) {
  if (is_idle() || points.rows() < 2) return;
  for (Peak& peak : peaks_) peak.is_occupied = false;
  const auto walker_at = [&](std::size_t row) {
    std::vector<double> point(points.row(row).begin(), points.row(row).end());
    point.resize(coordinates_.dimension());
    return moves_.walker_at(point);
  };
  const std::size_t count = (peaks_.size() > 1 ? 2 : 1) * starts_in_a_round / 2;
  std::vector<Ascent> ascents;
  for (std::size_t i = 0; i < count; ++i) ascents.push_back({walker_at(i * points.rows() / count)});
  finish(std::move(ascents), true);
  // Most of the posterior can lie far from its highest peak, and there the blocks have other modes.
  if (!block_peaks_.empty()) search_blocks_at(walker_at(most_central(points)));
}

std::size_t ModeSearch::most_central(const Matrix& points) const {
  std::vector<double> distances(points.rows());
  for (const std::size_t j : shared_parameters_) {
    const std::vector<double> values = points.column(j);
    const double middle = median(values);
    const double spread = variance(values) + 1e-300;
    for (std::size_t i = 0; i < values.size(); ++i) distances[i] += square(values[i] - middle) / spread;
  }
  return static_cast<std::size_t>(std::ranges::min_element(distances) - distances.begin());
}

Walker ModeSearch::scattered(const Walker& base, const Block& coordinates) {
  constexpr std::size_t candidates = 8;
  const Values typical = target_.starting_points().row(0);
  Matrix points(0, base.position.size());
  std::vector<double> drawn(points.columns());
  for (std::size_t row = 0; row < candidates; ++row) {
    points.add_row(base.position);
    if (row < candidates / 2) target_.draw_from_base(random_, drawn);
    // The last ones keep ever nearer to the base, in case little of the prior is possible.
    const double reach = row < candidates / 2 ? 1 : std::pow(0.4, row + 1 - candidates / 2);
    const double widening = 0.7 + random_.uniform();
    for (const std::size_t i : coordinates) {
      const double far = i < coordinates_.parameters ? std::lerp(typical[i], drawn[i], widening) : drawn[i];
      points(row, i) = std::lerp(base.position[i], far, reach);
    }
  }
  std::vector<Walker> walkers = moves_.walkers_at(points);
  // Half the time the best of several is taken, since a narrow mode draws only from starts that are near it.
  if (random_.uniform() < 0.5) {
    std::swap(walkers.front(),
              *std::ranges::max_element(std::span(walkers).first(candidates / 2), {},
                                        [](const Walker& own) { return own.density.total; }));
  }
  const auto possible =
      std::ranges::find_if(walkers, [](const Walker& own) { return own.density.total != impossible; });
  return possible == walkers.end() ? base : *possible;
}

std::size_t ModeSearch::search_whole() {
  const Matrix& starts = target_.starting_points();
  std::vector<Ascent> ascents;
  for (std::size_t i = 0; peaks_.empty() && i < std::min<std::size_t>(2, starts.rows()); ++i)
    ascents.push_back({moves_.walker_at(starts.row(i))});
  const Walker typical = moves_.walker_at(starts.row(0));
  while (ascents.size() < starts_in_a_round) {
    // The others adjust to a held parameter, which so leads to its own mode and not back to the nearest.
    const std::size_t held = random_.index(coordinates_.parameters);
    Block redrawn = first_coordinates(coordinates_.parameters);
    const bool redraws_all = ascents.size() % 2 == 0;
    std::erase_if(redrawn,
                  [&](std::size_t i) { return !redraws_all && i != held && random_.uniform() < 0.6; });
    const bool from_peak = !peaks_.empty() && ascents.size() % 4 == 3;
    ascents.push_back(
        {scattered(from_peak ? peaks_[random_.index(peaks_.size())].top : typical, redrawn), {held}});
  }
  ascend(target_, ascents, {held_gradients}, threads_, deadline_);
  return finish(std::move(ascents));
}

std::size_t ModeSearch::finish(std::vector<Ascent> ascents, bool are_occupied) {
  for (Ascent& ascent : ascents) ascent.held.clear();
  ascend(target_, ascents, {free_gradients}, threads_, deadline_);
  if (coordinates_.discrete > 0) scan_discrete(ascents);
  drop_spikes(ascents);
  std::ranges::stable_sort(ascents, std::greater{}, height_of);
  const auto joined_to = [&](const Walker& walker) {
    return std::ranges::find_if(peaks_, [&](const Peak& own) { return are_joined(own.top, walker); });
  };
  std::vector<Ascent> doubtful;
  for (Ascent& ascent : ascents) {
    if (peaks_.empty()) {
      peaks_.push_back(measured(std::move(ascent.walker), are_occupied));
    } else if (!are_occupied && height_of(ascent) < peaks_.front().height() - whole_depth) {
      break;
    } else if (const auto known = joined_to(ascent.walker); known != peaks_.end()) {
      add(peaks_, {std::move(ascent.walker), {}, are_occupied, known->narrowness}, whole_depth);
    } else {
      doubtful.push_back(std::move(ascent));
    }
  }
  if (doubtful.empty()) return 0;
  // Ascents that stall along one curved ridge look like separate peaks, until they are taken to the very top.
  constexpr AscentLimits to_the_top{3 * free_gradients, 1e-5};
  if (!std::exchange(is_polished_, true)) {
    std::vector<Ascent> first{{peaks_.front().top}};
    ascend(target_, first, to_the_top, threads_, deadline_);
    drop_spikes(first);
    if (!first.empty()) peaks_.front() = measured(first.front().walker, peaks_.front().is_occupied);
  }
  ascend(target_, doubtful, to_the_top, threads_, deadline_);
  drop_spikes(doubtful);
  std::size_t found = 0;
  for (Ascent& ascent : doubtful) {
    if (deadline_.passed()) break;
    const auto known = joined_to(ascent.walker);
    Peak peak = known == peaks_.end() ? measured(std::move(ascent.walker), are_occupied)
                                      : Peak{std::move(ascent.walker), {}, are_occupied, known->narrowness};
    found += add(peaks_, std::move(peak), whole_depth) ? 1U : 0U;
  }
  return found;
}

void ModeSearch::drop_spikes(std::vector<Ascent>& ascents) {
  // Latent coordinates should be about standard normal. A mode is seldom narrower than the other step.
  constexpr double latent_step = 0.03;
  constexpr double least_step = 5e-5;
  std::erase_if(ascents, [&](const Ascent& ascent) {
    Matrix points(0, coordinates_.dimension());
    for (int row = 0; row < 2; ++row) points.add_row(ascent.walker.position);
    for (std::size_t i = coordinates_.discrete; i < points.columns(); ++i) {
      const double step = random_.normal() * (i < coordinates_.parameters ? least_step : latent_step);
      points(0, i) += step;
      points(1, i) -= step;
    }
    // The better side counts, since a peak may lie against a collapse.
    const std::vector<Walker> sides = moves_.walkers_at(points);
    const double fall = height_of(ascent) - std::max(sides[0].density.total, sides[1].density.total);
    return !(fall < 1 + 0.2 * static_cast<double>(coordinates_.latents));
  });
}

ModeSearch::Peak ModeSearch::measured(Walker top, bool is_occupied) const {
  // The logs of widths that are still usual.
  constexpr double for_a_parameter = -4;
  constexpr double for_a_latent = -1.3;
  Gaussian shape = laplace_shape(target_, top.position, first_coordinates(top.position.size()));
  const double narrowness = for_a_parameter * static_cast<double>(coordinates_.parameters) +
                            for_a_latent * static_cast<double>(coordinates_.latents) - shape.log_volume();
  // Where the dynamics are chaotic, a peak is far narrower than its curvature says. The density then falls
  // steeply even well inside that shape.
  constexpr double well_inside = 0.3;
  Matrix points(0, top.position.size());
  std::vector<double> noise(points.columns());
  Random random(1);
  for (std::size_t row = 0; row < starts_in_a_round; ++row) {
    points.add_row(top.position);
    random.fill_normal(noise);
    shape.add_step(noise, well_inside, points.row(row));
  }
  std::vector<Density> densities(points.rows());
  target_.evaluator()->densities(points, densities);
  constexpr double greatest_fall = 1e3;
  const double fall = std::min(greatest_fall, top.density.total - median(mapped(densities, &Density::total)));
  const double excess = fall - static_cast<double>(points.columns()) - whole_depth;
  return {std::move(top), std::move(shape), is_occupied,
          std::max(0.0, narrowness) + (excess > 0 && coordinates_.latents > 0 ? excess : 0)};
}

void ModeSearch::scan_discrete(std::vector<Ascent>& ascents) {
  Matrix drawn(Lanes::width, coordinates_.dimension());
  for (std::size_t row = 0; row < drawn.rows(); ++row) target_.draw_from_base(random_, drawn.row(row));
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (std::size_t k = 0; k < ascents.size() * coordinates_.discrete && !deadline_.passed(); ++k) {
      Walker& walker = ascents[k % ascents.size()].walker;
      Matrix points(0, drawn.columns());
      for (std::size_t row = 0; row < drawn.rows(); ++row) {
        points.add_row(walker.position);
        points(row, k / ascents.size()) = drawn(row, k / ascents.size());
      }
      for (const Walker& other : moves_.walkers_at(points)) {
        if (other.density.total > walker.density.total) walker = other;
      }
    }
    ascend(target_, ascents, {free_gradients}, threads_, deadline_);
  }
}

std::vector<Ascent> ModeSearch::block_starts(const Walker& base, std::size_t count) {
  // Blocks are redrawn in a few lots, since among many one is nearly always impossible.
  constexpr std::size_t most_lots = 6;
  const std::vector<Block>& blocks = blocks_.value();
  std::vector<Ascent> ascents(count, {base, shared_});
  for (Ascent& ascent : std::span(ascents).subspan(1)) {
    std::vector<Block> lots(std::min(most_lots, blocks.size()));
    for (const Block& block : blocks) {
      Block& lot = lots[random_.index(lots.size())];
      const std::size_t surely = block[random_.index(block.size())];
      std::ranges::copy_if(block, std::back_inserter(lot), [&](std::size_t i) {
        return i == surely || (i < coordinates_.parameters && random_.uniform() < 0.5);
      });
    }
    for (const Block& lot : lots) {
      if (!lot.empty() && !deadline_.passed()) ascent.walker = scattered(ascent.walker, lot);
    }
  }
  return ascents;
}

Walker ModeSearch::recombined(std::span<const Ascent> ascents) {
  const Walker& base = std::ranges::max_element(ascents, {}, height_of)->walker;
  std::vector<double> best = base.position;
  for (const Block& block : blocks_.value()) {
    Matrix points(0, best.size());
    for (const Ascent& donor : ascents) {
      points.add_row(base.position);
      copy_block(block, donor.walker.position, points.row(points.rows() - 1));
    }
    const std::vector<Walker> tried = moves_.walkers_at(points);
    copy_block(
        block,
        std::ranges::max_element(tried, {}, [](const Walker& own) { return own.density.total; })->position,
        best);
    if (deadline_.passed()) break;
  }
  const Walker result = moves_.walker_at(best);
  return result.density.total > base.density.total ? result : base;
}

std::size_t ModeSearch::search_by_blocks() {
  constexpr std::size_t settings = 4;
  constexpr std::size_t each = 4;
  const Walker typical = moves_.walker_at(target_.starting_points().row(0));
  std::vector<Ascent> ascents;
  for (std::size_t k = 0; k < settings; ++k)
    std::ranges::move(block_starts(scattered(typical, shared_parameters_), each),
                      std::back_inserter(ascents));
  ascend(target_, ascents, {held_gradients}, threads_, deadline_);
  std::vector<Ascent> joined;
  for (std::size_t k = 0; k < settings; ++k)
    joined.push_back({recombined(std::span(ascents).subspan(k * each, each))});
  return finish(std::move(joined));
}

void ModeSearch::search_blocks_at(const Walker& base) {
  if (base.density.total == impossible) return;
  const std::vector<Block>& blocks = blocks_.value();
  const std::size_t most_known =
      std::ranges::max(mapped(block_peaks_, [](const std::vector<Peak>& own) { return own.size(); }));
  std::vector<Ascent> ascents =
      block_starts(base, (peaks_.size() > 1 || most_known > 1 ? 3 : 1) * starts_in_a_round);
  // The peaks that were found at other shared values lead to their counterparts here.
  for (std::size_t k = 0; k < most_known && most_known > 1; ++k) {
    std::vector<double> point = base.position;
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      if (k < block_peaks_[b].size()) copy_block(blocks[b], block_peaks_[b][k].top.position, point);
    }
    ascents.push_back({moves_.walker_at(point), shared_});
  }
  ascend(target_, ascents, {3 * held_gradients}, threads_, deadline_);
  drop_spikes(ascents);
  if (ascents.empty()) return;
  const Walker best = recombined(ascents);
  for (std::size_t b = 0; b < blocks.size() && !deadline_.passed(); ++b) {
    Matrix points(0, best.position.size());
    for (const Ascent& donor : ascents) {
      points.add_row(best.position);
      copy_block(blocks[b], donor.walker.position, points.row(points.rows() - 1));
    }
    block_peaks_[b] = {Peak{best}};
    for (Walker& walker : moves_.walkers_at(points)) add(block_peaks_[b], {std::move(walker)}, block_depth);
  }
  finish({{best}});
}

bool ModeSearch::are_joined(const Walker& a, const Walker& b) {
  constexpr std::size_t points_between = 7;
  constexpr double notable_dip = 0.5;
  // A target with moves of its own looks after the modes among its latent coordinates.
  const std::size_t compared = coordinates_.own_moves > 0 ? coordinates_.parameters : a.position.size();
  const double near = coordinates_.own_moves > 0 ? 0.3 : 0.02;
  if (std::ranges::equal(Values(a.position).first(compared), Values(b.position).first(compared),
                         [near](double x, double y) { return abs(x - y) < near; }) &&
      (coordinates_.own_moves > 0 || abs(a.density.total - b.density.total) < notable_dip))
    return true;
  Matrix points(points_between, a.position.size());
  for (std::size_t row = 0; row < points.rows(); ++row) {
    const double share = static_cast<double>(row + 1) / (points_between + 1);
    std::ranges::transform(a.position, b.position, points.row(row).begin(),
                           [share](double x, double y) { return std::lerp(x, y, share); });
  }
  const double floor = std::min(a.density.total, b.density.total) - notable_dip;
  return std::ranges::all_of(moves_.walkers_at(points),
                             [floor](const Walker& own) { return own.density.total > floor; });
}

bool ModeSearch::add(std::vector<Peak>& peaks, Peak peak, double depth) {
  const auto height = std::mem_fn(&Peak::height);
  const double floor = std::max(height(peak), peaks.empty() ? impossible : height(peaks.front())) - depth;
  const auto is_low = [&](const Peak& own) { return !own.is_occupied && height(own) < floor; };
  if (height(peak) == impossible || is_low(peak)) return false;
  const auto known =
      std::ranges::find_if(peaks, [&](const Peak& own) { return are_joined(own.top, peak.top); });
  const bool is_new = known == peaks.end();
  if (is_new) {
    peaks.push_back(std::move(peak));
  } else {
    known->is_occupied = peak.is_occupied = known->is_occupied || peak.is_occupied;
    if (height(peak) > height(*known) + 0.1) *known = std::move(peak);
  }
  std::ranges::stable_sort(peaks, std::greater{}, height);
  std::erase_if(peaks, is_low);
  for (std::size_t i = peaks.size(); i-- > most_peaks;) {
    if (!peaks[i].is_occupied) peaks.erase(peaks.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return is_new;
}

ModeSet ModeSearch::weighed(std::vector<Peak>& peaks, const Block& coordinates, const Block& given,
                            bool occupied) const {
  // An ascent that stopped short lies within a few standard deviations of its mode.
  constexpr double squared_reach = 6;
  std::vector<std::pair<ModeSet::Mode, bool>> all;
  for (Peak& peak : peaks) {
    const std::vector<double> own = mapped(coordinates, [&](std::size_t i) { return peak.top.position[i]; });
    const auto higher = std::ranges::find_if(
        all, [&](const auto& other) { return other.first.shape.squared_distance(own) < squared_reach; });
    if (higher != all.end()) {
      higher->second = higher->second || peak.is_occupied;
      continue;
    }
    if (!all.empty() && deadline_.passed()) break;
    if (!peak.shape) peak.shape = laplace_shape(target_, peak.top.position, coordinates);
    all.push_back({{*peak.shape, peak.top.density.total + peak.shape->log_volume(),
                    conditional_slopes(target_, peak.top.position, coordinates, *peak.shape, given)},
                   peak.is_occupied});
  }
  std::ranges::stable_sort(all, std::greater{}, [](const auto& own) { return own.first.log_weight; });
  ModeSet set{
      coordinates, {}, given, mapped(given, [&](std::size_t i) { return peaks.front().top.position[i]; })};
  for (const auto& [mode, is_occupied] : all) {
    const double log_weight = mode.log_weight - all.front().first.log_weight;
    if (log_weight > negligible_log_weight || (occupied && is_occupied))
      set.modes.push_back({mode.shape, log_weight, mode.slopes});
  }
  return set;
}

Modes ModeSearch::modes(bool occupied) {
  // Chains would stick on a needle, so they are better started near the data.
  if (!has_sound_peak()) return {};
  Modes result{weighed(peaks_, first_coordinates(coordinates_.dimension()), {}, occupied), {}};
  for (std::size_t b = 0; b < block_peaks_.size(); ++b) {
    if (block_peaks_[b].size() < 2) continue;
    ModeSet own = weighed(block_peaks_[b], blocks_.value()[b], shared_parameters_, false);
    if (own.modes.size() > 1) result.blocks.push_back(std::move(own));
  }
  return result;
}

}  // namespace rookery
