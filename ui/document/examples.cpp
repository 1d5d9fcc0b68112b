#include "document/examples.hpp"

#include <QFile>

#include "document/qt_text.hpp"

namespace rookery::ui {
namespace {

std::string example_text(const QString& name) {
  QFile file(":/examples/" + name);
  return file.open(QFile::ReadOnly) ? file.readAll().toStdString() : "";
}

}  // namespace

const std::vector<Example>& examples() {
  static const std::vector<Example> all{
      {"albacore", "South Atlantic albacore",
       "How much can be caught? Catch and catch rates from Polacheck, Hilborn and Punt (1993)."},
      {"rules", "A harvest rule for albacore",
       "A fixed quota, or one that follows the survey? The same published series."},
      {"cranes", "Reintroducing cranes", "How many must be released? No data: the rates are invented."},
      {"seals", "A recovering seal colony",
       "Has it reached its capacity? Surveys with gaps and standard errors. Simulated."},
      {"plovers", "A rare shorebird",
       "How likely is extinction? Small counts of a population in decline. Simulated."},
      {"deer", "Deer and hard winters",
       "Which cull can the herd bear? A harvest and a weather covariate. Simulated."},
      {"terns", "When did the terns turn?", "A trend that changes in a year that is not known. Simulated."},
      {"bays", "Seals in six bays", "Do neighbours compete, and do growth rates differ? Simulated."},
      {"islands", "Islands and catastrophes",
       "Which years were catastrophes? Pups on three islands. Simulated."},
      {"surveys", "Two surveys of one herd", "A census now and then, and an index every year. Simulated."},
      {"lynx", "Lynx and hares", "What would a cull of the predator do to its prey? Simulated."},
      {"voles", "A law of your own, for voles",
       "A typed formula with a predator that eats its fill. Simulated."},
      {"hake", "A hake stock with two indices", "Uncertain catches, and a survey at mid-year. Simulated."},
      {"haulouts", "Counts at many haul-outs", "What is the trend, allowing for date and tide? Simulated."},
      {"geese", "Geese in three stages", "Is it better to hunt juveniles or adults? Simulated."},
      {"trout", "Tagged trout of six ages", "Tags, netting and effort, with good and bad years. Simulated."},
      {"owls", "Owls: pairs, rings and nests", "Three kinds of data in one model. Simulated."},
      {"herring", "Herring with an Allee effect", "Is there a stock too small to recover? Simulated."},
      {"salmon", "Recruits to a salmon run", "How many spawners give the greatest surplus? Simulated."},
  };
  return all;
}

const std::vector<Example>& teaching_labs() {
  static const std::vector<Example> all{{"labs/priors", "1. Priors and data", ""},
                                        {"labs/errors", "2. Observation against process error", ""},
                                        {"labs/harvest", "3. A harvest decision", ""}};
  return all;
}

const std::vector<Example>& example_studies() {
  static const std::vector<Example> all{
      {"ward_criteria", "Which criterion picks the true model? (Ward 2006, chapter 2)", ""},
      {"ward_catastrophes", "When can a catastrophe be detected? (Ward 2006, chapter 4)", ""},
      {"sugeno_rates", "How biased is the greatest reproductive rate? (Sugeno 2012, chapter 2)", ""},
      {"sugeno_allee", "How often does the Allee index err? (Sugeno 2012, chapter 3)", ""}};
  return all;
}

Work load_example(const Example& example) {
  return parse_work(example_text(qt(example.file) + ".rookery"), std::string(example.file), {});
}

Study load_example_study(std::string_view file) {
  return parse_study(example_text("studies/" + qt(file) + ".study"), std::string(file), {});
}

}  // namespace rookery::ui
