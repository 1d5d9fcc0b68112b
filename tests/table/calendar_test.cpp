#include "support/tables.hpp"

namespace rookery::testing {

TEST_CASE("a year and a month make one time, if the counts run all year", "[table]") {
  const Cells names = split("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec", ' ');
  const bool are_named = GENERATE(false, true);
  const int apart = GENERATE(1, 3);
  const Imported read = imported(rows_of_text("month,year,count", 36 / apart, [&](int k) {
    const int month = k * apart % 12;
    return fmt::format("{},{},{}",
                       are_named ? names[static_cast<std::size_t>(month)] : std::to_string(month + 1),
                       2001 + k * apart / 12, count_near(200, k));
  }));
  REQUIRE(read.levels("time").size() == static_cast<std::size_t>(36 / apart));
  CHECK(parse_number(read.column("time").at(1)).value() == near(2001 + apart / 12.0, 1e-9));
}

TEST_CASE("months across the top are times, and a few summer months are visits", "[table]") {
  CHECK(imported("year,Jan,Apr,Jul,Oct\n2001,5,6,7,8\n2002,9,10,11,12\n").levels("time").size() == 8);
  const Imported summers = imported(rows_of_text("year,month,count", 12, [](int k) {
    return fmt::format("{},{},{}", 2001 + k / 3, 5 + k % 3, 20 + k);
  }));
  CHECK(summers.levels("time").size() == 4);
  CHECK_THAT(summers.warnings(), says("replicates"));
}

TEST_CASE("counts about New Year belong to one winter, however their dates are written", "[table]") {
  const std::string text = GENERATE(values<std::string>({
      "date,count\n2001-12-29,10\n2003-01-03,20\n2003-12-20,30\n2005-01-15,40\n",
      "Datum,Anzahl\n29.12.2001,10\n03.01.2003,20\n20.12.2003,30\n15.01.2005,40\n",
      "date,count\n12/29/01,10\n1/3/03,20\n12/20/03,30\n1/15/05,40\n",
      "year,month,count\n2001,12,10\n2003,1,20\n2003,12,30\n2005,1,40\n",
      "year,date,count\n2001,2001-12-29,10\n2003,2003-01-03,20\n2003,2003-12-20,30\n2005,2005-01-15,40\n",
      "when,count\n37254,10\n37624,20\n37975,30\n38367,40\n",
      "day,count\n20011229,10\n20030103,20\n20031220,30\n20050115,40\n",
  }));
  CAPTURE(text);
  CHECK(imported(text).out == "time,count\n2001,10\n2002,20\n2003,30\n2004,40\n");
  CHECK(imported(text, {"--season-year", "end"}).column("time").front() == "2002");
  CHECK(imported(text, {"--first-month", "1"}).levels("time").size() == 3);
}

TEST_CASE("a season beside a year and a month is the time, and a row with no data is set aside", "[table]") {
  CHECK(imported("year,month,season_starting,count\n2001,12,2001,5\n2003,1,2002,6\n2003,,2003,7\n")
            .levels("time") == Cells{"2001", "2002", "2003"});
  CHECK(imported("no,year,count\n1,2001,5\n2,2002,6\n3,NA,NA\n").out == "time,count\n2001,5\n2002,6\n");
}

TEST_CASE("spring and autumn counts stay in their calendar year", "[table]") {
  CHECK(imported("date,count\n2001-04-15,10\n2001-10-15,12\n2002-04-15,20\n2002-10-15,22\n").levels("time") ==
        Cells{"2001", "2002"});
}

TEST_CASE("a lone year far from the rest gets a warning, and regular gaps do not", "[table]") {
  CHECK_THAT(imported("year,count\n2001,5\n2002,6\n1903,7\n2004,8\n2005,9\n").warnings(),
             says("line 4") && says("1903 lies far"));
  CHECK(imported("year,count\n1970,5\n1980,6\n1990,7\n2000,8\n2001,9\n2002,9\n").warnings().empty());
  CHECK(imported("year,count\n98,5\n99,6\n00,7\n01,8\n").levels("time") ==
        Cells{"1998", "1999", "2000", "2001"});
}

}  // namespace rookery::testing
