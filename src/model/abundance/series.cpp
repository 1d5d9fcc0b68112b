#include "model/abundance/series.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace rookery::abundance {
namespace {

std::string remedy_for(double count, const ErrorForm& form) {
  if (count < 0)
    return "Choose a normal or student_t observation error or, if the values are logarithms, convert them";
  if (count == 0)
    return "Choose an error that allows zeros (negative_binomial or poisson for whole counts, otherwise "
           "normal), or empty the cell if nobody counted";
  return fmt::format(
      "A {} error needs whole numbers; choose lognormal or gamma, or normal if there are zeros", form.name);
}

class SeriesBuilder {
 public:
  SeriesBuilder(const Dataset& data, const Structure& structure, std::string path, Problems& problems)
      : data_(data), structure_(structure), path_(std::move(path)), problems_(problems) {}

  Series build(const AbundanceSpec& spec) {
    check_one_series();
    lay_out_times();
    read_counts();
    if (spec.harvest && data_.has(Role::harvest)) read_harvest();
    series_.covariates = Matrix(series_.steps(), spec.covariates.size(), no_value);
    for (std::size_t c = 0; c < spec.covariates.size(); ++c) read_covariate(c, spec.covariates[c]);
    interpolate_levels();
    return std::move(series_);
  }

 private:
  [[noreturn]] void refuse(std::size_t i, Role role, std::string message) const {
    throw InputError({data_.problem_at(i, role, std::move(message))});
  }

  [[nodiscard]] double time(std::size_t i) const { return data_.number(Role::time, i); }
  [[nodiscard]] std::string time_text(std::size_t step) const {
    return rounded_text(series_.timeline.times[step], 8);
  }
  [[nodiscard]] std::size_t step_of(std::size_t i) const {
    return static_cast<std::size_t>(std::llround((time(i) - time(first_row_)) / data_.time_step()));
  }

  void check_one_series() const {
    if (!data_.has(Role::time) || !data_.has(Role::count))
      throw InputError("data.columns", "an abundance model needs a time and a count.");
    for (const Role role : {Role::population, Role::survey}) {
      if (const Cells levels = data_.levels(role); levels.size() > 1) {
        throw InputError("data.where",
                         fmt::format("the table holds {} ({}), and this release fits one at a time. Keep one "
                                     "with a filter (--where \"{}={}\").",
                                     counted(levels.size(), name_of(role)), listed(levels, 6),
                                     data_.column_name(role), levels.front()));
      }
    }
  }

  void lay_out_times() {
    // Without observation error the likelihood is conditional on the first count, so time starts there.
    while (!structure_.observation && first_row_ + 1 < data_.size() &&
           std::isnan(data_.number(Role::count, first_row_)))
      ++first_row_;
    while (first_row_ > 0 && time(first_row_ - 1) == time(first_row_)) --first_row_;
    const std::size_t last = data_.size() - 1;
    if ((time(last) - time(first_row_)) / data_.time_step() >= limits::time_steps) {
      refuse(last, Role::time,
             fmt::format("the times run from {} to {}, which is more than {} steps. Check them, or set a "
                         "longer step (--time-step).",
                         time(first_row_), time(last), limits::time_steps));
    }
    Timeline& timeline = series_.timeline;
    timeline.step = data_.time_step();
    for (std::size_t t = 0; t <= step_of(last); ++t)
      timeline.times.push_back(rounded(time(first_row_) + static_cast<double>(t) * timeline.step, 13));
    timeline.harvest.assign(series_.steps(), no_value);
    for (std::size_t i = first_row_ + 1; i <= last; ++i) {
      const std::size_t gap = step_of(i) - step_of(i - 1);
      if (gap <= 100 || 10 * gap < 8 * series_.steps()) continue;
      const std::size_t suspect = 2 * i <= last + 1 ? i - 1 : i;
      problems_.push_back(data_.problem_at(
          suspect, Role::time,
          fmt::format("{} steps pass between {} and {}. Is one of them mistyped?", gap, time(i - 1), time(i)),
          Severity::warning));
    }
  }

  void read_counts() {
    series_.first_count.assign(series_.steps() + 1, 0);
    std::size_t counted_times = 0;
    bool told_of_replicates = false;
    for (std::size_t i = first_row_; i < data_.size(); ++i) {
      const double count = data_.number(Role::count, i);
      if (std::isnan(count)) continue;
      const std::size_t step = step_of(i);
      const bool replicate = series_.first_count[step + 1]++ > 0;
      counted_times += replicate ? 0 : 1;
      check_count(i, count, replicate);
      if (replicate && !std::exchange(told_of_replicates, true)) {
        problems_.push_back(
            data_.problem_at(i, Role::time,
                             fmt::format("{} has several counts; counts at one time are taken as replicates.",
                                         time_text(step)),
                             Severity::note));
      }
      series_.counts.push_back(
          {step, logged(count), structure_.se == SeMode::ignore ? no_value : own_scale(i, count)});
    }
    std::partial_sum(series_.first_count.begin(), series_.first_count.end(), series_.first_count.begin());
    if (counted_times < 2)
      refuse(0, Role::count,
             fmt::format("a model needs counts at two times or more, but there are counts at {}.",
                         counted_times));
    if (std::ranges::none_of(series_.counts, [](const Count& c) { return c.size.value > 0; })) {
      refuse(0, Role::count, "no count is above 0, so there is no population to model.");
    }
    if (counted_times < 5) {
      problems_.push_back(data_.problem_at(
          0, Role::count,
          fmt::format("with counts at only {} times, the results will mostly repeat the priors.",
                      counted_times),
          Severity::warning));
    }
    if (std::ranges::all_of(series_.counts, [&](const Count& c) {
          return c.size.value == series_.counts.front().size.value;
        })) {
      problems_.push_back(data_.problem_at(0, Role::count,
                                           "every count is the same. Errors will be estimated as near zero, "
                                           "and projections will look surer than any real population is.",
                                           Severity::warning));
    }
  }

  void check_count(std::size_t i, double count, bool replicate) const {
    const ErrorForm& form = *structure_.scoring().form;
    const bool scored = structure_.observation || !series_.counts.empty();
    if (scored && !form.allows(count)) {
      refuse(i, Role::count,
             fmt::format("a count of {} cannot come from the {} error of {}. {}.", count, form.name, path_,
                         remedy_for(count, form)));
    }
    if (structure_.observation) return;
    if (replicate) {
      refuse(i, Role::time,
             fmt::format("{} has a second count, but without observation error ({}) the counts are the "
                         "population itself. Add observation error.",
                         time(i), path_));
    }
    if (count < 0 || (count == 0 && step_of(i) + 1 < series_.steps())) {
      refuse(
          i, Role::count,
          fmt::format("without observation error ({}) a count of {} is extinction, yet the series goes on. "
                      "Add observation error.",
                      path_, count));
    }
  }

  [[nodiscard]] double own_scale(std::size_t i, double count) const {
    const ScaleKind kind = structure_.observation.form->scale;
    const bool has_se = !std::isnan(data_.number(Role::se, i));
    const bool has_cv = !std::isnan(data_.number(Role::cv, i));
    if (!has_se && !has_cv) return no_value;
    const Role role = has_se && (kind == ScaleKind::additive || !has_cv) ? Role::se : Role::cv;
    const double given = data_.number(role, i);
    if (given < 0) refuse(i, role, fmt::format("a standard error cannot be negative, but is {}.", given));
    const double se = role == Role::se ? given : given * abs(count);
    const double cv = role == Role::cv ? given : given / abs(count);
    const double scale =
        kind == ScaleKind::additive ? se : (kind == ScaleKind::cv ? cv : sqrt(log1p(square(cv))));
    if (!std::isfinite(scale))
      refuse(i, role, "a count of 0 has no CV. Choose a normal error, or empty this cell.");
    if (scale == 0 && structure_.se != SeMode::plus_extra) {
      refuse(i, role,
             "a standard error of 0 claims an exact count. Empty the cell to have its error estimated, or "
             "add an extra error to all (\"se\": \"plus_extra\").");
    }
    return scale;
  }

  /// One value for each step, from rows that may repeat it but not contradict it.
  [[nodiscard]] std::vector<double> by_step(const std::vector<double>& values, std::size_t column) const {
    std::vector<double> result(series_.steps(), no_value);
    for (std::size_t i = first_row_; i < data_.size(); ++i) {
      double& value = result[step_of(i)];
      if (std::isnan(values[i])) continue;
      if (!std::isnan(value) && value != values[i]) {
        throw InputError({data_.problem_at(
            i, column,
            fmt::format("{} has two values, {} and {}. Give each time one.", time(i), value, values[i]))});
      }
      value = values[i];
    }
    return result;
  }

  void read_harvest() {
    std::vector<double> values;
    for (std::size_t i = 0; i < data_.size(); ++i) {
      values.push_back(data_.number(Role::harvest, i));
      if (values.back() < 0)
        refuse(i, Role::harvest, fmt::format("a harvest cannot be negative, but is {}.", values.back()));
    }
    series_.timeline.harvest =
        by_step(values, data_.table().index_of(data_.column_name(Role::harvest)).value_or(0));
    std::vector<std::string> blanks;
    for (std::size_t t = 0; t + 1 < series_.steps(); ++t) {
      if (std::isnan(series_.timeline.harvest[t])) blanks.push_back(time_text(t));
    }
    if (blanks.empty()) return;
    problems_.push_back(
        {Severity::warning, "data.columns.harvest",
         fmt::format("no harvest is recorded for {}, so none is taken then.", listed(blanks, 5))});
  }

  void read_covariate(std::size_t c, const std::string& name) {
    const std::string place = path_ + ".covariates";
    const std::optional<std::size_t> column = data_.table().index_of(name);
    if (!column) {
      throw InputError(place, fmt::format("the table has no column {}.{}", in_quotes(name),
                                          suggestion(name, names_in(data_.table().columns))));
    }
    Problems unreadable;
    const std::vector<double> by_row = data_.numbers_in(*column, unreadable);
    throw_on_error(unreadable);
    const std::vector<double> values = by_step(by_row, *column);
    for (std::size_t t = 0; t < series_.steps(); ++t) {
      if (std::isnan(values[t]) && t + 1 < series_.steps()) {
        throw InputError(
            place, fmt::format("{} has no value for {}. A covariate needs one at every time but the last.",
                               in_quotes(name), time_text(t)));
      }
      series_.covariates(t, c) = values[t];
    }
    const Values used = Values(values).first(values.size() - 1);
    if (abs(mean(used)) > 5 * standard_deviation(used)) {
      problems_.push_back({Severity::warning, place,
                           fmt::format("{} is far from 0 beside how much it varies, so its effect will be "
                                       "confounded with the growth rate. Subtract its mean ({}).",
                                       in_quotes(name), rounded_text(mean(used)))});
    }
  }

  /// Half the least count or, for whole counts, half an animal spread over the run of zeros.
  [[nodiscard]] double log_level_of_zero(const Count& zero, double log_least) const {
    if (structure_.scoring().form->support != Support::whole) return log_least - std::numbers::ln2;
    const std::ptrdiff_t at = &zero - series_.counts.data();
    double run = 1;
    for (const std::ptrdiff_t direction : {-1, 1}) {
      for (std::ptrdiff_t i = at + direction; i >= 0 && i < std::ssize(series_.counts) && run < 20 &&
                                              series_.counts[static_cast<std::size_t>(i)].size.value == 0;
           i += direction)
        ++run;
    }
    return log(0.5 / sqrt(run));
  }

  void interpolate_levels() {
    double least = infinity;
    for (const Count& count : series_.counts)
      least = count.size.value > 0 ? std::min(least, count.size.log) : least;
    std::vector<double> logs(series_.steps());
    std::optional<std::size_t> previous;
    for (std::size_t t = 0; t < series_.steps(); ++t) {
      const std::span<const Count> counts = series_.counts_at(t);
      if (counts.empty()) continue;
      for (const Count& count : counts) {
        logs[t] += (count.size.value > 0 ? count.size.log : log_level_of_zero(count, least)) /
                   static_cast<double>(counts.size());
      }
      const std::size_t from = previous.value_or(0);
      if (!previous) logs[0] = logs[t];
      for (std::size_t s = from + 1; s < t; ++s)
        logs[s] =
            std::lerp(logs[from], logs[t], static_cast<double>(s - from) / static_cast<double>(t - from));
      previous = t;
    }
    for (std::size_t t = 0; t < series_.steps(); ++t)
      series_.levels.push_back(from_log(logs[std::min(t, previous.value_or(0))]));
  }

  const Dataset& data_;
  const Structure& structure_;
  std::string path_;
  Problems& problems_;
  Series series_;
  std::size_t first_row_ = 0;
};

}  // namespace

Series make_series(const Dataset& data, const AbundanceSpec& spec, const Structure& structure,
                   const std::string& path, Problems& problems) {
  try {
    return SeriesBuilder(data, structure, path, problems).build(spec);
  } catch (const InputError& error) {
    merge(problems, error.problems());
    return {};
  }
}

}  // namespace rookery::abundance
