#include "output/model_words.hpp"
#include "pages/classes/class_form.hpp"
#include "widgets/item_list.hpp"

namespace rookery::ui {
namespace {

class InfluenceForm : public ClassForm {
 public:
  explicit InfluenceForm(Document& document) : ClassForm(document) {
    add_note([] { return "Density, weather, a trend or good and bad years can each move a rate."; });
    add_list();
    add_details();
    add_lag(
        [](const StructuredSpec& s) { return std::ranges::any_of(s.influences, &Influence::is_density); });
    add_change_points();
  }

 private:
  [[nodiscard]] std::size_t shown() const { return std::min(selected_, spec().influences.size() - 1); }
  [[nodiscard]] const Influence& influence() const { return spec().influences[shown()]; }

  void append(const Influence& added) {
    selected_ = spec().influences.size();
    edit("Add an influence", [&](StructuredSpec& s) { s.influences.push_back(added); });
  }

  void add_list() {
    const auto select = [this](std::size_t index) {
      selected_ = index;
      refresh();
    };
    const auto remove = [this] {
      edit("Remove an influence", [at = static_cast<std::ptrdiff_t>(shown())](StructuredSpec& s) {
        s.influences.erase(s.influences.begin() + at);
      });
    };
    auto* list =
        new ItemList("influence", "models.influences",
                     {select, [this] { append({}); }, [this] { append(Influence(influence())); }, remove});
    add_wide(list, [this, list] {
      std::vector<ItemList::Item> items;
      for (const Influence& own : spec().influences) items.push_back({influence_in_words(own)});
      list->show_items(items, shown());
    });
  }

  void set_kind(InfluenceKind kind) {
    const Options columns = spare_columns();
    edit("Change an influence", [&](StructuredSpec& s) {
      Influence& own = s.influences[shown()];
      own.kind = kind;
      own.column = kind == InfluenceKind::covariate && !columns.empty() ? columns.front().key : "";
      if (!own.is_density()) own.density_of.clear();
      own.correlated = own.persistent = own.normalised = false;
    });
  }

  void add_details() {
    show_if([](const StructuredSpec& s) { return !s.influences.empty(); });
    add_enum<InfluenceKind>({"Cause", "models.influences.kind", "What moves the rate."},
                            {[this] { return influence().kind; },
                             [this](const std::optional<InfluenceKind>& kind) {
                               set_kind(kind.value_or(InfluenceKind::random));
                             }});
    add_enum<Rate>(
        {"Acts on", "models.influences.on",
         "Recruitment is all that enters the first class. Fecundity is also what broods show."},
        option<std::optional<Rate>>(
            "Change an influence's rate", [this](auto& s) -> auto& { return s.influences[shown()].on; }));
    show_if([this](const StructuredSpec& s) {
      return !s.influences.empty() && influence().on != Rate::recruitment;
    });
    add_classes(
        {"    Only of", "models.influences.classes", "The classes whose rate it moves. With no tick, all."},
        [this](auto& s) -> auto& { return s.influences[shown()].classes; },
        [this] { return influence().on == Rate::survival; });
    show_if([this](const StructuredSpec& s) {
      return !s.influences.empty() && influence().kind == InfluenceKind::covariate;
    });
    add_choice(
        {"Column", "models.influences.column", "Of the main table."}, [this] { return spare_columns(); },
        option<std::string>(
            "Change the covariate", [this](auto& s) -> auto& { return s.influences[shown()].column; }));
    add_check(
        {"Centre it on its mean", "models.influences.centre",
         "The rate's own value is then that of a usual year, and not of one in which the covariate is 0."},
        {[this] { return influence().centre.has_value(); },
         [this](const bool& on) {
           edit("Centre the covariate", [&](StructuredSpec& s) {
             Influence& own = s.influences[shown()];
             own.centre = on ? std::optional(mean_of_column(counts(), own.column)) : std::nullopt;
           });
         }});
    const auto flag = [this](bool Influence::*member) {
      return option<bool>(
          "Change an influence",
          [ this, member ](auto& s) -> auto& { return s.influences[shown()].*member; });
    };
    add_check({"Keep the rate's mean", "models.influences.normalised",
               "Scales the effect to a mean of 1 over the years, as Maunder (2004) does."},
              flag(&Influence::normalised));
    show_if([this](const StructuredSpec& s) {
      return !s.influences.empty() && influence().kind == InfluenceKind::random;
    });
    add_check({"Varies with other rates", "models.influences.correlated",
               "Tick two rates or more. Each is then correlated with the first of them."},
              flag(&Influence::correlated));
    add_check(
        {"Changes smoothly", "models.influences.persistent", "A good or bad year carries over to the next."},
        flag(&Influence::persistent));
    show_if([this](const StructuredSpec& s) { return !s.influences.empty() && influence().is_density(); });
    add_classes(
        {"Density of", "models.influences.density_of",
         "The classes whose numbers crowd. With no tick, the total."},
        [this](auto& s) -> auto& { return s.influences[shown()].density_of; });
  }

  std::size_t selected_ = 0;
};

}  // namespace

Form* influence_form(Document& document) { return new InfluenceForm(document); }

}  // namespace rookery::ui
