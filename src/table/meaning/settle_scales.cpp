#include <cmath>

#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/steps.hpp"

namespace rookery {
namespace {

TableAnswer scale_answer(CountScale scale) {
  return {std::string(entry_of(scale).label),
          [scale](TableChoices& choices) { choices.read.count_scale = scale; }};
}

/// Moves a role to a new column, which holds `convert` of each number. Codes for a missing value stay as they
/// are, so that they are still asked about.
void convert_column(Reading& reading, Role from, Role to, const std::string& name,
                    const std::function<double(double)>& convert) {
  const Column old = *reading.column(from);
  Cells cells = *old.cells;
  for (std::string& cell : cells) {
    const std::optional<double> number = parse_number(cell);
    const bool is_code = number && (*number <= -9 || *number >= 99) && *number == std::floor(*number);
    if (number && !is_code) cell = cell_for(rounded(convert(*number), 7));
  }
  reading.ignored.push_back(old.name);
  reading.roles[from] = "";
  reading.roles[to] = add_column(reading.table, name, std::move(cells));
  reading.table.columns.back().doubt = old.doubt;
}

/// Fractions between 2 and 20 that change little, under a name that does not say what else they would be.
bool look_like_logarithms(const Reading& reading, const std::string& name) {
  const NumberProfile profile = reading.profile(name);
  const bool is_explained =
      names_an_index(name) || name.find('(') != std::string::npos || reading.column(Role::harvest) != nullptr;
  return !is_explained && profile.count > 4 && profile.whole < 0.2 && profile.least > 2 &&
         profile.greatest < 20 && profile.greatest < 2.5 * profile.least;
}

CountScale scale_of_counts(Reading& reading) {
  if (reading.used.count_scale || reading.choices.is_complete)
    return reading.used.count_scale.value_or(CountScale::plain);
  const std::string name = reading.roles.at(Role::count);
  const NumberProfile profile = reading.profile(name);
  // Whole numbers under "log" are more likely of timber, or from a logbook.
  const Logarithm logarithm =
      profile.whole < 1 && profile.greatest < 50 ? logarithm_in(name) : Logarithm::none;
  if (logarithm == Logarithm::unknown_base) {
    reading.ask(
        fmt::format("{} seems to hold logarithms. Say which (--count-scale ln, or --count-scale log10), or "
                    "that it does not (--count-scale plain).",
                    in_quotes(name)),
        {scale_answer(CountScale::ln), scale_answer(CountScale::log10), scale_answer(CountScale::plain)});
  } else if (logarithm != Logarithm::none) {
    reading.used.count_scale = logarithm == Logarithm::natural ? CountScale::ln : CountScale::log10;
  } else if (look_like_logarithms(reading, name)) {
    reading.warn(
        fmt::format("the counts are fractions from {} to {}, as logarithms would be. They are taken as they "
                    "stand (--count-scale).",
                    rounded_text(profile.least), rounded_text(profile.greatest)));
  }
  return reading.used.count_scale.value_or(CountScale::plain);
}

/// An error under 1 is absurdly small for counts in the thousands, but usual for their logarithms.
bool looks_like_a_log_error(const Reading& reading) {
  const std::vector<double> errors = numbers_of(*reading.column(Role::se)->cells);
  const std::vector<double> counts = numbers_of(*reading.column(Role::count)->cells);
  bool has_any = false;
  for (std::size_t row = 0; row < errors.size(); ++row) {
    if (!(errors[row] > 0 && counts[row] > 0)) continue;
    constexpr double least_credible_cv = 0.005;
    if (errors[row] > 2 || errors[row] > least_credible_cv * counts[row]) return false;
    has_any = true;
  }
  return has_any;
}

void settle_error_scale(Reading& reading, CountScale counts) {
  const std::string name = reading.roles.at(Role::se);
  std::optional<ErrorScale>& scale = reading.used.se_scale;
  if (!scale && !reading.choices.is_complete) {
    if (logarithm_in(name) != Logarithm::none || counts != CountScale::plain) {
      scale = ErrorScale::log;
    } else if (looks_like_a_log_error(reading)) {
      const auto answer = [](ErrorScale own) {
        return TableAnswer{std::string(entry_of(own).label),
                           [own](TableChoices& choices) { choices.read.se_scale = own; }};
      };
      reading.ask(fmt::format("the standard errors in {} are tiny beside the counts, as if they were on the "
                              "log scale. Say that they are "
                              "(--se-scale log), or that they are not (--se-scale plain).",
                              in_quotes(name)),
                  {answer(ErrorScale::log), answer(ErrorScale::plain)});
    }
  }
  if (scale != ErrorScale::log) return;
  const bool is_base_10 = logarithm_in(name) == Logarithm::base_10 ||
                          (counts == CountScale::log10 && logarithm_in(name) != Logarithm::natural);
  const double unit = is_base_10 ? std::numbers::ln10 : 1;
  convert_column(reading, Role::se, Role::cv, "CV from " + name,
                 [unit](double se) { return std::copysign(sqrt(expm1(unit * se * unit * se)), se); });
  reading.note(fmt::format(
      "{} is read as standard errors on the log scale, and turned into CVs (--se-scale).", in_quotes(name)));
}

}  // namespace

void settle_scales(Reading& reading) {
  if (reading.column(Role::count) == nullptr) return;
  const CountScale scale = scale_of_counts(reading);
  if (reading.column(Role::se) != nullptr) settle_error_scale(reading, scale);
  if (scale == CountScale::plain) return;
  const std::string name = reading.roles.at(Role::count);
  convert_column(reading, Role::count, Role::count, "antilog of " + name,
                 [scale](double x) { return scale == CountScale::ln ? exp(x) : pow(10, x); });
  reading.report(reading.choices.read.count_scale.has_value(),
                 fmt::format("{} is read as {}, and turned back into counts (--count-scale).",
                             in_quotes(name), ascii_lower(entry_of(scale).label)));
}

}  // namespace rookery
