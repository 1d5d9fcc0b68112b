#include "support/tables.hpp"

namespace rookery::testing {
namespace {

/// Ten years from 2001, each with the cells that `rest(k)` gives.
std::string ten_years(std::string_view heading, const std::function<std::string(int)>& rest) {
  return rows_of_text(fmt::format("year,{}", heading), 10,
                      [&](int k) { return fmt::format("{},{}", 2001 + k, rest(k)); });
}

}  // namespace

TEST_CASE("indices of one stock are surveys, and its catch is taken once", "[table]") {
  const std::string heading = GENERATE("landings,north index,south index", "Catch,AB_x,CD_y");
  const Imported read = imported(ten_years(heading, [](int k) {
    return fmt::format("{},{},{}", 100 + k, k < 2 ? "" : exact_text(2.5 - k / 8.0),
                       k < 5 ? "" : exact_text(40.25 - k));
  }));
  CHECK(read.levels("survey").size() == 2);
  CHECK(read.column("population").empty());
  CHECK(read.column("count").size() == 13);
  CHECK(read.levels("harvest").size() == 10);
}

TEST_CASE("each fleet's catch is added to the others', whether fleets are columns or rows", "[table]") {
  CHECK(imported(ten_years("catch_seine,catch_pots,cpue", [](int k) {
          return fmt::format("{},{},1.5", 10 * k, k == 0 ? "" : "7");
        })).sum("harvest") == 450 + 63);
  CHECK(imported(ten_years("catch A,catch B,all catch,cpue", [](int k) {
          return fmt::format("{},70,{},1.5", 10 * k, 10 * k + 70);
        })).sum("harvest") == 450 + 700);
  const Imported rows = imported(rows_of_text("year,fleet,catch,cpue", 12, [](int k) {
    return fmt::format("{},{},{},{}", 2001 + k / 2, k % 2 == 0 ? "seine" : "pots", k % 2 == 0 ? 100 : 11,
                       1.5 + k);
  }));
  CHECK(rows.levels("harvest") == Cells{"111"});
  CHECK(rows.levels("survey").size() == 2);
  const Imported twice = imported(ten_years(
      "catch_kg,catch_t,cpue", [](int k) { return fmt::format("{},{},1.5", 1000 * (k + 1), k + 1); }));
  CHECK(twice.status == 2);
  CHECK_THAT(twice.err, says("one harvest written in several ways"));
}

TEST_CASE("a year with only a catch needs no survey, but a count does", "[table]") {
  const auto table_with = [](std::string_view first) {
    return fmt::format(
        "year,catch,survey,cpue\n2000,5,,{}\n2001,6,A,1.5\n2002,7,A,1.2\n2002,7,B,30\n2003,7,B,25\n", first);
  };
  CHECK(imported(table_with("")).status == 0);
  CHECK_THAT(imported(table_with("1.7")).err, says("line 2") && says("names no survey"));
}

TEST_CASE("catch and effort make an index", "[table]") {
  const Imported read = imported("year,catch,effort\n2001,100,50\n2002,90,60\n2003,80,\n2004,30,40\n");
  CHECK(read.out == "time,count,harvest\n2001,2,100\n2002,1.5,90\n2003,,80\n2004,0.75,30\n");
  CHECK_THAT(read.warnings(), says("catch over effort"));
}

TEST_CASE("a total beside its parts is found by its arithmetic, under any name", "[table]") {
  const auto cells = [](int k) {
    return fmt::format("{0},{2},{1}", count_near(100, k), count_near(900, k + 4),
                       count_near(100, k) + count_near(900, k + 4));
  };
  const Imported places = imported(ten_years("Ash,Shire,Oak", cells));
  CHECK(places.levels("population") == Cells{"Ash", "Oak"});
  CHECK_THAT(places.warnings(), says("\"Shire\" is the total"));
  const Imported classes = imported(ten_years("calves,herd size,adults", cells));
  CHECK(classes.column("population").empty());
  CHECK(classes.sum("count") == places.sum("count"));
  CHECK(imported(ten_years("Ash,Shire,Oak", cells), {"--count", "Shire"}).sum("count") ==
        places.sum("count"));
}

TEST_CASE("columns are populations, species or a question, as their names and numbers show", "[table]") {
  const auto two = [](int k) { return fmt::format("{},{}", count_near(30, k), count_near(800, k)); };
  CHECK(imported(ten_years("Seal Island,Gull Rock", two)).warnings().empty());
  CHECK_THAT(imported(ten_years("Ash,Oak", two)).warnings(), says("read as populations"));
  CHECK_THAT(imported(ten_years("lynx,hares", two)).warnings(), says("2 species"));
  CHECK(imported(ten_years("Lower Wye,Upper Wye", two)).levels("population").size() == 2);
  CHECK(imported(ten_years("Snow Goose,Teal", two)).levels("species").size() == 2);
  CHECK(imported(ten_years("visit 1,visit 2", two)).column("count").size() == 20);
  CHECK(imported(ten_years("males,females", two)).status == 2);
  CHECK(imported(ten_years("Nmales,Nfemales", two)).status == 2);
  CHECK(imported(ten_years("Pinson jaune,Grive grise", two)).status == 2);
  CHECK(imported(ten_years("males,females", two), {"--count", "males + females"}).sum("count") ==
        imported(ten_years("Ash,Oak", two)).sum("count"));
  const Imported weather = imported(ten_years("gulls,rainfall", two));
  CHECK(weather.column("count").size() == 10);
  CHECK(imported(ten_years("gulls,rainfall", two), {"--covariate", "rainfall"}).column("covariate").size() ==
        10);
}

TEST_CASE("each population's own error and harvest go with it", "[table]") {
  CHECK(imported("year,count_north,se_north,harvest_north,count_south,se_south,harvest_south\n2001,50,5,1,"
                 "700,70,10\n2002,60,6,2,800,80,20\n")
            .out ==
        "time,count,se,harvest,population\n2001,50,5,1,count_north\n2001,700,70,10,count_south\n2002,60,6,2,"
        "count_north\n2002,800,80,20,count_south\n");
}

TEST_CASE("a column that the user names is obeyed, whatever else the table has", "[table]") {
  const std::string text =
      "year,spawners,recruits,catch,wolves,moose,wolves "
      "harvest,N2001,N2002\n2001,5,50,7,20,600,3,1,2\n2002,6,40,8,25,700,4,3,4\n";
  CHECK(imported(text, {"--count", "recruits", "--harvest", "none"}).out == "time,count\n2001,50\n2002,40\n");
  CHECK(imported(text, {"--count", "catch", "--harvest", "none"}).out == "time,count\n2001,7\n2002,8\n");
  CHECK(imported(text, {"--count", "moose"}).out == "time,count,harvest\n2001,600,7\n2002,700,8\n");
  CHECK(imported(text, {"--count", "wolves"}).out == "time,count,harvest\n2001,20,3\n2002,25,4\n");
}

TEST_CASE("effort is found in a column or a row, and a count without one is not used", "[table]") {
  const Imported column = imported("year,count,trap nights\n2001,5,100\n2002,9,\n2003,12,300\n2004,11,200\n");
  CHECK(column.out == "time,count,effort\n2001,5,100\n2002,9,\n2003,12,300\n2004,11,200\n");
  CHECK_THAT(column.warnings(), says("taken as the effort") && says("no effort is recorded for 2002"));
  const Imported row = imported("Species,2001,2002\nTeal,5,6\nCoot,70,80\nNet hours,10,30\n");
  CHECK(row.levels("species") == Cells{"Coot", "Teal"});
  CHECK(row.sum("effort") == 80);
  CHECK(imported("year,cpue,effort\n2001,1.5,10\n2002,1.2,30\n").column("effort").empty());
  CHECK_THAT(imported("year,count,observers\n2001,5,1\n2002,9,3\n").warnings(),
             says("not adjusted for \"observers\""));
}

TEST_CASE("logarithms are converted if the name gives their base, and otherwise asked about", "[table]") {
  const auto logs = [](std::string_view heading, const Cells& flags = {}) {
    return imported(fmt::format("year,{}\n2001,2.5,0.1\n2002,3,0.2\n", heading), flags);
  };
  CHECK(logs("ln_N,se").sum("count") == about(exp(2.5) + exp(3), 1e-6));
  CHECK(logs("ln_N,se").sum("cv") == about(sqrt(expm1(0.01)) + sqrt(expm1(0.04)), 1e-6));
  CHECK(logs("log10(count),se").sum("count") == about(pow(10, 2.5) + 1000, 1e-6));
  CHECK(logs("log abundance,se").status == 2);
  CHECK(logs("log abundance,se", {"--count-scale", "log10"}).sum("count") ==
        about(pow(10, 2.5) + 1000, 1e-6));
  CHECK(logs("log abundance,se", {"--count-scale", "plain"}).sum("count") == 5.5);
  CHECK(imported("year,count,logSE\n2001,5000,0.5\n2002,6000,0.5\n").sum("cv") ==
        about(2 * sqrt(expm1(0.25)), 1e-6));
  CHECK_THAT(imported("year,count,se\n2001,5000,0.5\n2002,6000,0.4\n").err,
             says("error:") && says("--se-scale log"));
  CHECK_THAT(
      imported(ten_years("seals", [](int k) { return exact_text(7.25 + k / 16.0 + 0.01); })).warnings(),
      says("logarithms"));
}

TEST_CASE("a number that stands apart like a code is asked about, and one among its like is not", "[table]") {
  const auto with = [](int size, const std::string& odd) {
    return ten_years("count", [&](int k) { return k == 4 ? odd : std::to_string(count_near(size, k)); });
  };
  for (const auto& [size, code] : std::vector<std::pair<int, std::string>>{
           {100, "-1"}, {100, "-9.0"}, {100, "999"}, {5000, "999"}, {10, "99"}, {300, "9999"}}) {
    CAPTURE(size, code);
    CHECK_THAT(imported(with(size, code)).err,
               says("error: t.csv, line 6") && says("code for a missing value"));
    CHECK(imported(with(size, code), {"--missing=" + comparable(code)}).column("count").size() == 9);
    CHECK(imported(with(size, code), {"--not-missing=" + code}).column("count").size() == 10);
  }
  CHECK(imported(with(900, "999")).status == 0);
  CHECK(imported(with(80, "99")).status == 0);
  CHECK(imported(ten_years("count", [](int k) { return exact_text(k - 4.5); })).status == 0);
  CHECK(imported("year,count,harvest\n2001,50,2\n2002,60,-9\n2003,55,3\n").status == 2);
}

}  // namespace rookery::testing
