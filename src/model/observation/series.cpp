#include "model/observation/series.hpp"

#include <numeric>

#include "base/text.hpp"
#include "model/by_step.hpp"

namespace rookery {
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
  SeriesBuilder(const Dataset& data, const PopulationRows& population, const ErrorStructure& errors,
                std::string path, Problems& problems)
      : data_(data), errors_(errors), path_(std::move(path)), problems_(problems) {
    series_.name = population.label;
    series_.rows = population.rows;
    series_.weight = population.weight;
    series_.has_effort = data.has(Role::effort);
  }

  Series build(const SeriesOptions& options) {
    lay_out_times(options.common_start || data_.has_times_between_steps());
    series_.first_count.assign(series_.steps() + 1, 0);
    if (options.counts) read_counts();
    name_surveys(options.merges_series ? Role::population : Role::survey);
    if (data_.has_data() && options.counts) check_counts_suffice();
    if (options.harvest && data_.has(Role::harvest)) read_harvest(options.harvest_steps);
    series_.covariates = Matrix(series_.steps(), options.covariates.size(), no_value);
    for (const std::string& name : options.covariates) {
      series_.centres.push_back(options.centres.contains(name) ? options.centres.at(name) : 0);
      read_covariate(series_.centres.size() - 1, name);
    }
    trace_levels(series_, errors_.scoring() && errors_.scoring().form->support == Support::whole);
    // A stock is commonly some ten times its largest catch.
    if (!options.counts) std::ranges::fill(series_.levels, logged(10 * series_.largest_harvest));
    return std::move(series_);
  }

 private:
  /// Says which population a message is about, if there are several.
  [[nodiscard]] std::string about(const std::string& message) const {
    return series_.name.empty() ? message : fmt::format("for {}, {}", in_quotes(series_.name), message);
  }

  [[noreturn]] void refuse(std::size_t i, Role role, const std::string& message) const {
    throw InputError({data_.problem_at(i, role, about(message))});
  }

  void remark(std::size_t i, Role role, const std::string& message, Severity severity = Severity::warning) {
    problems_.push_back(data_.problem_at(i, role, about(message), severity));
  }

  [[nodiscard]] double time(std::size_t i) const { return data_.number(Role::time, i); }
  [[nodiscard]] std::string time_at(std::size_t step) const {
    return time_text(series_.timeline.times[step]);
  }
  [[nodiscard]] std::size_t step_of(std::size_t i) const { return step_in(series_.timeline, data_, i); }

  [[nodiscard]] double offset_of(std::size_t i) const {
    if (!data_.has_times_between_steps()) return 0;
    if (!errors_.observation)
      refuse(i, Role::time, fmt::format("counts between the steps need an observation error ({}).", path_));
    const double offset = (time(i) - series_.timeline.times[step_of(i)]) / series_.timeline.step;
    const bool is_beyond_the_end = offset > 0 && step_of(i) + 1 == series_.steps();
    return is_beyond_the_end ? 0 : offset;
  }

  void lay_out_times(bool competes) {
    std::vector<std::size_t>& rows = series_.rows;
    // Without observation error the likelihood is conditional on the first count, so time starts there.
    const auto counted =
        std::ranges::find_if(rows, [&](std::size_t i) { return !std::isnan(data_.number(Role::count, i)); });
    if (!errors_.observation && counted != rows.end()) {
      const std::size_t first = *counted;
      if (competes && time(first) > time(0)) {
        refuse(first, Role::time,
               fmt::format(
                   "the first count is from {}. Competitors all run from {}, and without observation error "
                   "({}) each needs a count then. Add observation error, or leave the earlier rows out.",
                   time(first), time(0), path_));
      }
      std::erase_if(rows, [&](std::size_t i) { return time(i) < time(first); });
    }
    series_.timeline = timeline_from(data_, competes ? 0 : rows.front());
    for (std::size_t k = 1; k < rows.size(); ++k) {
      const std::size_t gap = step_of(rows[k]) - step_of(rows[k - 1]);
      if (gap <= 100 || 10 * gap < 8 * series_.steps()) continue;
      remark(rows[2 * k <= rows.size() ? k - 1 : k], Role::time,
             fmt::format("{} steps pass between {} and {}. Is one of them mistyped?", gap, time(rows[k - 1]),
                         time(rows[k])));
    }
  }

  void read_counts() {
    for (const std::size_t i : series_.rows) {
      const double count = data_.number(Role::count, i);
      if (std::isnan(count)) continue;
      const std::size_t step = step_of(i);
      const bool replicate = series_.first_count[step + 1]++ > 0;
      check_count(i, count, replicate);
      series_.counts.push_back({step, logged(count),
                                errors_.se == SeMode::ignore ? no_value : own_scale(i, count), i, 0, 0,
                                data_.log_effort(i), offset_of(i)});
    }
    std::partial_sum(series_.first_count.begin(), series_.first_count.end(), series_.first_count.begin());
  }

  void name_surveys(Role role) {
    std::vector<Count>& counts = series_.counts;
    const Cells names = data_.levels(role);
    if (names.size() < 2 || counts.empty()) {
      series_.surveys.emplace_back();
      return;
    }
    for (const std::string& name : names) {
      bool used = false;
      for (Count& count : counts) {
        if (data_.label(role, count.row) != name) continue;
        count.survey = series_.surveys.size();
        used = true;
      }
      if (used) series_.surveys.push_back({name});
    }
    series_.main_count =
        static_cast<std::size_t>(std::ranges::min_element(counts, {}, &Count::survey) - counts.begin());
    if (!errors_.observation && series_.surveys.size() > 1) {
      refuse(counts.front().row, role,
             fmt::format("there are several surveys, but without observation error ({}) the counts are the "
                         "population itself. Add observation error, or keep one survey.",
                         path_));
    }
  }

  void check_counts_suffice() {
    const std::vector<Count>& counts = series_.counts;
    const std::size_t first = series_.rows.front();
    std::size_t counted_times = 0;
    for (std::size_t t = 0; t < series_.steps(); ++t) counted_times += series_.counts_at(t).empty() ? 0U : 1U;
    if (counted_times < 2) {
      refuse(first, Role::count,
             fmt::format("a model needs counts at two times or more, but there are counts at {}.{}",
                         counted_times,
                         series_.name.empty() ? "" : " Leave it out with a filter, or fit site trends."));
    }
    if (std::ranges::none_of(counts, [](const Count& c) { return c.size.value > 0; }))
      refuse(first, Role::count, "no count is above 0, so there is no population to model.");
    if (counted_times < 5) {
      remark(first, Role::count,
             fmt::format("with counts at only {} times, the results will mostly repeat the priors.",
                         counted_times));
    } else if (counted_times < 10 && 4 * counted_times < series_.steps()) {
      remark(first, Role::count,
             fmt::format("counts at only {} of {} times are too sparse to tell the process from the error in "
                         "counting. What lies between them rests on the growth law and the priors.",
                         counted_times, series_.steps()));
    }
    if (std::ranges::all_of(counts,
                            [&](const Count& c) { return c.size.value == counts.front().size.value; })) {
      remark(
          first, Role::count,
          "every count is the same. Errors will be estimated as near zero, and projections will look surer "
          "than any real population is.");
    }
  }

  void check_count(std::size_t i, double count, bool replicate) const {
    const ErrorForm& form = *errors_.scoring().form;
    const bool scored = errors_.observation || !series_.counts.empty();
    if (scored && !form.allows(count)) {
      refuse(i, Role::count,
             fmt::format("a count of {} cannot come from the {} error of {}. {}.", count, form.name, path_,
                         remedy_for(count, form)));
    }
    if (errors_.observation) return;
    if (series_.has_effort) {
      refuse(
          i, Role::effort,
          fmt::format(
              "without observation error ({}) the counts are the population itself, whatever the effort. Add "
              "observation error, or take the role of effort away (--effort none).",
              path_));
    }
    if (replicate) {
      refuse(i, Role::time,
             fmt::format("{} has a second count, but without observation error ({}) the counts are the "
                         "population itself. Add observation error.",
                         time(i), path_));
    }
    if (count > 0 && !series_.counts.empty() && series_.counts.back().size.value == 0)
      refuse(i, Role::count,
             fmt::format("without observation error ({}) the count of 0 before this is extinction. Add "
                         "observation error.",
                         path_));
    if (count < 0 || (count == 0 && form.support != Support::whole && step_of(i) + 1 < series_.steps())) {
      refuse(
          i, Role::count,
          fmt::format("without observation error ({}) a count of {} is extinction, yet the series goes on. "
                      "Add observation error.",
                      path_, count));
    }
  }

  [[nodiscard]] double own_scale(std::size_t i, double count) const {
    const ScaleKind kind = errors_.observation.form->scale;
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
    if (scale == 0 && errors_.se != SeMode::plus_extra) {
      refuse(i, role,
             "a standard error of 0 claims an exact count. Empty the cell to have its error estimated, or "
             "add an extra error to all (\"se\": \"plus_extra\").");
    }
    return scale;
  }

  void read_harvest(std::size_t steps) {
    const std::string place = "data.columns.harvest";
    Timeline& timeline = series_.timeline;
    timeline.harvest =
        harvests_by_step(data_, series_.rows, timeline, data_.column_name(Role::harvest), place);
    for (const double take : timeline.harvest)
      series_.largest_harvest = std::fmax(series_.largest_harvest, take);
    if (steps > 1) timeline.harvest = spread_over(steps, timeline.harvest);
    if (const Cells blanks = blank_times(timeline, timeline.harvest); !blanks.empty())
      problems_.warn(place, about(unrecorded_harvests(blanks)));
  }

  void read_covariate(std::size_t c, const std::string& name) {
    const std::string place = path_ + ".covariates";
    std::vector<double> values = values_by_step(data_, series_.rows, series_.timeline, name, place);
    if (const Cells blanks = blank_times(series_.timeline, values); !blanks.empty())
      throw InputError(place, about(missing_covariate(name, blanks)));
    for (std::size_t t = 0; t < series_.steps(); ++t)
      series_.covariates(t, c) = values[t] -= series_.centres[c];
    const Values used = Values(values).first(values.size() - 1);
    if (abs(mean(used)) > 5 * standard_deviation(used)) {
      problems_.warn(place, about(fmt::format(
                                "{} is far from 0 beside how much it varies, so its effect will be "
                                "confounded with the growth rate. Centre it on its mean, {} (\"centres\").",
                                in_quotes(name), rounded_text(mean(used) + series_.centres[c]))));
    }
  }

  const Dataset& data_;
  const ErrorStructure& errors_;
  std::string path_;
  Problems& problems_;
  Series series_;
};

}  // namespace

Series make_series(const Dataset& data, const PopulationRows& population, const SeriesOptions& options,
                   const ErrorStructure& errors, const std::string& path, Problems& remarks) {
  return SeriesBuilder(data, population, errors, path, remarks).build(options);
}

}  // namespace rookery
