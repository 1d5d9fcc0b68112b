#include "families/recruitment/pairs.hpp"

#include "base/text.hpp"
#include "model/by_step.hpp"
#include "model/populations.hpp"

namespace rookery::recruitment {
namespace {

double positive_number(const Dataset& data, Role role, std::size_t i) {
  const double value = data.number(role, i);
  if (value <= 0) {
    throw InputError({data.problem_at(
        i, role,
        fmt::format("{} has no logarithm, which a recruitment curve needs. Correct it, or leave the row out.",
                    value))});
  }
  return value;
}

Pairs recorded_pairs(const Dataset& data, const std::vector<std::size_t>& rows, Problems& remarks) {
  Pairs pairs;
  std::vector<std::size_t> incomplete;
  for (const std::size_t i : rows) {
    if (std::isnan(data.number(Role::spawners, i) + data.number(Role::recruits, i))) {
      incomplete.push_back(i);
      continue;
    }
    pairs.all.push_back({pairs.all.size(), positive_number(data, Role::spawners, i),
                         positive_number(data, Role::recruits, i)});
    pairs.all.back().row = i;
    pairs.sizes.push_back(pairs.all.back().spawners);
    pairs.timeline.times.push_back(data.has(Role::time) ? data.number(Role::time, i)
                                                        : static_cast<double>(i + 1));
  }
  pairs.timeline.harvest.assign(pairs.all.size(), no_value);
  if (!incomplete.empty()) {
    remarks.push_back(
        data.problem_at(incomplete.front(), Role::recruits,
                        fmt::format("spawners or recruits are missing from {}, which cannot be fitted.",
                                    counted(incomplete.size(), "row")),
                        Severity::note));
  }
  return pairs;
}

/// Other families refuse two harvests for one time, but saved projects of this one may have them.
void keep_larger_harvest(const Dataset& data, std::size_t row, double& harvest, Problems& remarks) {
  const double own = data.number(Role::harvest, row);
  if (own < 0) throw InputError({data.problem_at(row, Role::harvest, "a harvest cannot be negative.")});
  if (!std::isnan(harvest + own) && harvest != own) {
    remarks.push_back(data.problem_at(
        row, Role::harvest,
        fmt::format("{} has two values, {} and {}, and the larger is used. Give each time one.",
                    data.number(Role::time, row), harvest, own),
        Severity::warning));
  }
  harvest = std::fmax(harvest, own);
}

/// The timeline runs from the first count to the last.
Pairs counts_through_time(const StockRecruitSpec& spec, const Dataset& data, Problems& remarks) {
  Pairs pairs;
  pairs.are_counts = true;
  const std::vector<std::size_t> rows = populations_in(data).front().rows;
  const auto first =
      std::ranges::find_if(rows, [&](std::size_t i) { return !std::isnan(data.number(Role::count, i)); });
  if (first == rows.end()) return pairs;
  Timeline& timeline = pairs.timeline = timeline_from(data, *first);
  pairs.sizes = timeline.harvest = std::vector(timeline.times.size(), no_value);
  for (const std::size_t i : std::span(first, rows.end())) {
    const std::size_t t = step_in(timeline, data, i);
    const double count = positive_number(data, Role::count, i);
    if (!std::isnan(pairs.sizes[t] + count))
      throw InputError({data.problem_at(
          i, Role::count, "a recruitment curve needs one count at each time, and this is a second.")});
    pairs.sizes[t] = std::fmax(pairs.sizes[t], count);
    if (spec.harvest) keep_larger_harvest(data, i, timeline.harvest[t], remarks);
  }
  while (std::isnan(pairs.sizes.back())) pairs.sizes.pop_back();
  timeline.times.resize(pairs.sizes.size());
  timeline.harvest.resize(pairs.sizes.size());
  return pairs;
}

Pairs neighbouring_counts(const StockRecruitSpec& spec, const Dataset& data, const std::string& path,
                          Problems& remarks) {
  Pairs pairs = counts_through_time(spec, data, remarks);
  std::vector<double>& sizes = pairs.sizes;
  Cells gaps;
  Cells unharvested;
  for (std::size_t t = 1, before = 0; t < sizes.size(); ++t) {
    if (std::isnan(sizes[t])) continue;
    const double harvest = pairs.timeline.harvest[before];
    const std::string time = time_text(pairs.timeline.times[before]);
    if (before + 1 == t) pairs.all.push_back({t, sizes[before], sizes[t], std::fmax(0, harvest)});
    if (before + 1 < t) gaps.push_back(time);
    if (before + 1 == t && std::isnan(harvest) && spec.harvest && data.has(Role::harvest))
      unharvested.push_back(time);
    for (std::size_t gap = before + 1; gap < t; ++gap)
      sizes[gap] = sizes[gap - 1] * std::pow(sizes[t] / sizes[before], 1 / static_cast<double>(t - before));
    before = t;
  }
  if (!gaps.empty()) {
    remarks.warn(path + ".curve",
                 "only neighbouring counts make a pair, so the change across the gap after {} is not fitted.",
                 listed(gaps, 5));
  }
  if (!unharvested.empty()) remarks.warn("data.columns.harvest", unrecorded_harvests(unharvested));
  return pairs;
}

/// From the model or, if it names a column, from the stock's rows there.
std::optional<double> scaling_value(std::optional<double> value, const std::string& column,
                                    const Pairs& pairs, const Dataset& data, const std::string& key) {
  const std::string place = column.empty() ? key : key + "_column";
  if (value && !column.empty()) throw InputError(place, "give a number or a column, and not both.");
  if (!column.empty()) {
    const std::vector<double> cells = covariate_values(data, pairs.rows, column, place);
    for (const std::size_t i : pairs.rows) {
      if (std::isnan(cells[i])) continue;
      if (value.value_or(cells[i]) != cells[i])
        throw InputError(place, "{} must have one value for a stock, but has {} and {}.", in_quotes(column),
                         value.value_or(0), cells[i]);
      value = cells[i];
    }
    if (!value) throw InputError(place, "{} has no value for this stock.", in_quotes(column));
  }
  if (value && pairs.are_counts)
    throw InputError(place, "scales recruits, and this table has only counts. Leave it out.");
  if (!Interval{1e-12, 1e12}.contains(value.value_or(1))) throw InputError(place, "must be above 0.");
  return value;
}

void read_pair_covariates(const StockRecruitSpec& spec, const Dataset& data, const std::string& place,
                          Pairs& pairs) {
  if (distinct(spec.covariates).size() != spec.covariates.size())
    throw InputError(place, "names a column twice.");
  const auto rows = mapped(pairs.all, &Pair::row);
  for (const std::string& column : spec.covariates) {
    const std::vector<double> cells = covariate_values(data, rows, column, place);
    const double centre = mean(mapped(rows, [&](std::size_t row) { return cells[row]; }));
    for (Pair& pair : pairs.all) {
      if (std::isnan(cells[pair.row]))
        throw InputError({data.problem_at(
            pair.row, data.table().index_of(column).value(),
            "each pair needs a value of this covariate. Fill it in, or leave the row out.")});
      pair.covariates.push_back(cells[pair.row] - centre);
    }
  }
}

void read_gaps(const Dataset& data, const std::string& place, Pairs& pairs) {
  if (!data.has(Role::time)) throw InputError(place, "needs a column of times.");
  const std::vector<double>& times = pairs.timeline.times;
  for (std::size_t i = 1; i < times.size(); ++i) {
    constexpr double long_enough = 50;
    pairs.all[i].gap = static_cast<std::size_t>(
        std::llround(std::min(long_enough, (times[i] - times[i - 1]) / data.time_step())));
    if (pairs.all[i].gap == 0)
      throw InputError(place, "needs one pair at each time, and {} has two.", time_text(times[i]));
  }
}

void check_table_suits(const StockRecruitSpec& spec, const Dataset& data, const std::string& path) {
  const bool are_several = data.levels(Role::population).size() > 1;
  if ((are_several && (spec.stock.empty() || !has_pairs(data))) || data.levels(Role::survey).size() > 1)
    throw InputError(
        "data.where",
        "a recruitment curve is of one stock and one survey. Keep one with a filter (--where).{}",
        has_pairs(data) && are_several
            ? R"( Or name the "stock" that results are for, and the others will inform it.)"
            : "");
  if (data.has(Role::effort) && !has_pairs(data))
    throw InputError("data.columns.effort",
                     "a recruitment curve takes the counts as exact, whatever the effort. Take that role "
                     "away (--effort none).");
  if (data.has(Role::recruits) && !data.has(Role::spawners))
    throw InputError("data.columns.spawners",
                     "it is not clear which column holds the spawners. Choose one (--spawners).");
  if (!has_pairs(data) && (spec.autocorrelated || !spec.covariates.empty()))
    throw InputError(path + (spec.autocorrelated ? ".autocorrelated" : ".covariates"),
                     "is for pairs of spawners and recruits. For a series of counts, population dynamics has "
                     "this option.");
}

Pairs read_pairs(const StockRecruitSpec& spec, const Dataset& data, const std::vector<std::size_t>& rows,
                 const std::string& path, Problems& remarks) {
  Pairs pairs =
      has_pairs(data) ? recorded_pairs(data, rows, remarks) : neighbouring_counts(spec, data, path, remarks);
  pairs.rows = rows;
  pairs.timeline.step = data.time_step();
  const auto per_recruit = scaling_value(spec.spawners_per_recruit, spec.spawners_per_recruit_column, pairs,
                                         data, path + ".spawners_per_recruit");
  const auto mortality = scaling_value(spec.natural_mortality, spec.natural_mortality_column, pairs, data,
                                       path + ".natural_mortality");
  pairs.in_same_units = pairs.are_counts || spec.same_units || per_recruit;
  pairs.turnover = -expm1(-mortality.value_or(infinity));
  pairs.scaling = per_recruit.value_or(1) * pairs.turnover;
  read_pair_covariates(spec, data, path + ".covariates", pairs);
  if (spec.autocorrelated) read_gaps(data, path + ".autocorrelated", pairs);
  for (const Pair& pair : pairs.all) {
    pairs.largest = std::max(pairs.largest, pair.spawners);
    if (pairs.timeline.times[pair.step] < spec.until.value_or(infinity) + pairs.timeline.step / 2)
      ++pairs.scored;
  }
  if (pairs.scored < 4)
    throw InputError(path + ".curve", "needs four pairs or more, and there are {}.", pairs.scored);
  for (Pair& pair : pairs.all) {
    pair.y = log((pair.recorded + pair.harvest) * pairs.scaling / pair.spawners);
    pair.x = pair.spawners / pairs.largest;
    pair.log_x = log(pair.x);
  }
  pairs.least_x = std::ranges::min(pairs.all, {}, &Pair::x).x;
  if (pairs.least_x == 1)
    throw InputError(path + ".curve", "the spawners are the same in every pair, so no curve can be fitted.");
  const auto [lowest, highest] = std::ranges::minmax(pairs.all, {}, &Pair::y);
  if (highest.y - lowest.y < 1e-9)
    throw InputError(
        path + ".curve",
        "the recruits are exactly in proportion to the spawners, which leaves no error to estimate.");
  return pairs;
}

}  // namespace

std::vector<Pairs> read_stocks(const StockRecruitSpec& spec, const Dataset& data, const std::string& path,
                               Problems& remarks) {
  check_table_suits(spec, data, path);
  Cells names = data.levels(Role::population);
  if (!spec.stock.empty() && !contains(names, spec.stock))
    throw InputError(path + ".stock", "{} is not among the stocks in use.{}", in_quotes(spec.stock),
                     suggestion(spec.stock, names));
  if (names.size() < 2) return {read_pairs(spec, data, data.all_rows(), path, remarks)};
  std::stable_partition(names.begin(), names.end(),
                        [&](const std::string& name) { return name == spec.stock; });
  std::vector<Pairs> stocks;
  for (const std::string& name : names) {
    std::vector<std::size_t> rows = data.all_rows();
    std::erase_if(rows, [&](std::size_t i) { return data.label(Role::population, i) != name; });
    try {
      stocks.emplace_back(read_pairs(spec, data, rows, path, remarks)).stock = name;
    } catch (const InputError& error) {
      if (stocks.empty()) throw;
      remarks.warn(path + ".stock", "{} is left out: {}", in_quotes(name), error.problems().front().text());
    }
  }
  if (stocks.size() > 1 && !stocks.front().in_same_units)
    remarks.warn(path + ".same_units",
                 "stocks can share a greatest rate only if each one's recruits are in its spawners' units. "
                 "Say that they "
                 "are, or name a column of spawners per recruit.");
  return stocks;
}

}  // namespace rookery::recruitment
