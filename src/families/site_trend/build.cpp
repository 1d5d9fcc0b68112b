#include "families/site_trend/build.hpp"

#include "families/site_trend/site_model.hpp"

namespace rookery::site_trend {

void build(SiteTrendSpec spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built) {
  Visits visits = read_visits(spec, data, path, built.problems);
  built.parameters = site_parameters(spec, visits);
  ParameterTable table(built.parameters, entries, data, path + ".parameters", built.problems);
  if (has_error(built.problems)) return;
  built.model = std::make_shared<SiteModel>(std::move(spec), std::move(visits), std::move(table), data);
}

}  // namespace rookery::site_trend
