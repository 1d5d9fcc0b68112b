#include "plots/index_figure.hpp"

#include "base/text.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {

Layer points_with_intervals(std::string name, const std::vector<double>& times,
                            const std::vector<Band>& bands) {
  return {Mark::points,
          std::move(name),
          Ink::data,
          times,
          mapped(bands, &Band::q50),
          mapped(bands, &Band::q2_5),
          mapped(bands, &Band::q97_5)};
}

Figure index_figure(std::string title, const std::vector<double>& times, const PopulationIndex& index,
                    double base) {
  Figure figure{.title = std::move(title),
                .x_label = "Time",
                .y_label = "Index (" + time_text(base) + " = 1)",
                .layers = {rule_at_y(1)},
                .whole_x = times[1] - times[0] >= 1,
                .y_from_zero = true};
  add_fan(figure, times, index.smooth, Ink::series_0, "Smooth");
  figure.layers.push_back(points_with_intervals("Yearly", times, index.yearly));
  return figure;
}

}  // namespace rookery::ui
