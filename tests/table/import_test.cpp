#include "table/import.hpp"

#include "base/limits.hpp"
#include "support/reading.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// As `rookery import` prints it.
std::string tidy_text(const Import& import, TimeOptions time = {}) {
  Problems problems;
  const Dataset data(
      {.table = import.table, .columns = import.roles, .time = time == TimeOptions{} ? import.time : time},
      problems);
  throw_on_error(problems);
  return to_csv(data.tidy());
}

std::string tidy_text(std::string_view bytes, const ReadOptions& options = {}, const Roles& roles = {}) {
  return tidy_text(import_bytes(bytes, "t.csv", options, roles));
}

std::string as_utf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

const std::string one_population = "time,count,se\n2001,1250,10.5\n2002,,\n2003,987,1.125\n2004,12400,0.25\n";
const std::string many_populations =
    "time,count,population\n2001,15,South Bay\n2001,1250,Île Nord\n2002,17,South Bay\n2002,,Île "
    "Nord\n2003,0,South Bay\n2003,987,Île Nord\n";

}  // namespace

TEST_CASE("one population reads the same however it was saved", "[table]") {
  const std::string text = GENERATE(values<std::string>({
      one_population,
      "\xEF\xBB\xBF" + one_population,
      "\xFF\xFE" + as_utf16(one_population, false),
      as_utf16(one_population, true),
      "Year,Count,SE\r2001,1250,10.5\r2002,NA,NA\r2003,987,1.125\r2004,12400,0.25",
      "YEAR\tCOUNT\tStd. "
      "Error\r\n2004\t12400\t0.25\r\n2001\t1250\t10.5\r\n2003\t987\t1.125\r\n2002\t-\t.\r\n\r\n",
      "Jahr;Anzahl;Standardfehler\n2001;1.250;10,5\n2002;k.A.;\n2003;987;1,125\n2004;12.400;0,25\n",
      "Ann\xE9"
      "e;Effectif;Erreur type\n2001;1\xA0"
      "250;10,5\n2002;;\n2003;987;1,125\n2004;12 400;0,25\n",
      "sep=;\naño;conteo;EE\n2001;1250;10.5\n2002;N/A;N/A\n2003;987;1.125\n2004;1.24E+04;.25\n",
      "\"year\",\"count\",\"se\"\n\"2001\",\"1,250\",\"10.5\"\n\"2002\",\"\",\"\"\n\"2003\",\"987\",\"1."
      "125\"\n\"2004\",\"12,400\",\"0.25\"\n",
      "Gull counts, "
      "2001-2004,,\nExported:,2020,\n,,\nyear,count,se\n(yr),(birds),(birds)\n2001,1250,10.5\n2002,,\n2003,"
      "987,1.125\n2004,12400,0.25\nTotal,14637,\n\nSource: invented, 2020\n",
      "# a remark\nyear , count , se ,\n2001 , 1250 , 10.5 ,\n2002 , , ,\nyear , count , se ,\n2003 , 987 , "
      "1.125 ,\n2004 , 12400 , 0.25 ,\n",
      "year count se\n2001 1,250 10.5\n2002 NA NA\n2003 987 1.125\n2004 12,400 0.25\n",
      "Counts of gulls\n\nYear   Pup count       SE\n2001       1 250     10.5\n2002\n2003         987    "
      "1.125\n2004      12 400     0.25\n",
      "\"year\" \"count\" \"se\"\n\"1\" 2001 1250 10.5\n\"2\" 2002 NA NA\n\"3\" 2003 987 1.125\n\"4\" 2004 "
      "12400 0.25\n",
      "season,n,se\n2001/02,1250,10.5\n2002/2003,,\n2003-04,987,1.125\n2004–05,12400,0.25\n",
      "date,count,se\n2001-06-30,1250,10.5\n03/07/2002,,\n7 Aug 2003,987,1.125\n2004-07-01 "
      "10:30:00,12400,0.25\n",
      "\xC3\xEE\xE4;\xD7\xE8\xF1\xEB\xE5\xED\xED\xEE\xF1\xF2\xFC;SE\n2001;1250;10,5\n2002;;\n2003;987;1,"
      "125\n2004;12400;0,25\n",
      "Year,2001,2002,2003,2004\nCount,1250,,987,12400\nSE,10.5,,1.125,0.25\n",
      "when,gulls,se,observer\n2001,1250,10.5,A\n2002,,,A\n2003,987,1.125,B\n2004,12400,0.25,B\n",
  }));
  CAPTURE(text);
  CHECK(tidy_text(text) == one_population);
}

TEST_CASE("many populations read the same however they were laid out", "[table]") {
  const std::string text = GENERATE(values<std::string>({
      many_populations,
      "site,year,count\n,,-\nI\u0302le Nord,2001,1250\nÎle Nord,2002,\nÎle Nord,2003,987\nSouth "
      "Bay,2001,15\nSouth Bay,2002,17\nSouth Bay,2003,0\n",
      "site,2001,2002,2003\nÎle Nord,1250,,987\nSouth Bay,15,17,0\n",
      "Gulls\nColonie;2003;2002;2001;Total\n\xCEle Nord;987;-;1.250;2.237\nSouth "
      "Bay;0;17;15,0;32\nTotal;987;17;1.265;2.269\n",
      "\ty2001\ty2002\ty2003\nÎle Nord\t1250\tNA\t987\nSouth Bay\t15\t17\t0\n",
      "Year,Île Nord,South Bay,Total\n2001,1250,15,1265\n2002,,17,17\n2003,987,0,987\n",
      "Site        Year  Count\nÎle Nord    2001   1250\nÎle Nord    2002\nÎle Nord    2003    987\nSouth "
      "Bay   2001     15\nSouth Bay   2002     17\nSouth Bay   2003      0\n",
      "Île Nord,2001,1250\nÎle Nord,2002,\nÎle Nord,2003,987\nSouth Bay,2001,15\nSouth Bay,2002,17\nSouth "
      "Bay,2003,0\n",
  }));
  CAPTURE(text);
  CHECK(tidy_text(text) == many_populations);
}

TEST_CASE("numbers in the heading are not years if a column holds those", "[table]") {
  CHECK(tidy_text("year,101,102\n2001,5,50\n2002,6,60\n") ==
        "time,count,population\n2001,5,101\n2001,50,102\n2002,6,101\n2002,60,102\n");
  CHECK(tidy_text("year,count,as of 2019,as of 2020\n2001,5,4,5\n2002,6,6,7\n") ==
        "time,count\n2001,5\n2002,6\n");
}

TEST_CASE("workbooks are read sheet by sheet, with their numbers and dates", "[table]") {
  const Path path = source_path(GENERATE("tests/fixtures/counts.xlsx", "tests/fixtures/counts.xls"));
  const Import first = import_file(path);
  CHECK(first.used.sheet == "One");
  CHECK(tidy_text(first) == one_population);
  CHECK(tidy_text(import_file(path, {.sheet = "Many"})) == many_populations);
  CHECK(tidy_text(import_file(path, {.sheet = "Dates"})) == "time,count\n2001,1.234\n2002,2.125\n");
  CHECK_THROWS_WITH(import_file(path, {.sheet = "None"}), says("Read me, One, Many and Dates"));
  const ScratchFolder scratch;
  CHECK_THROWS_WITH(import_file(scratch.write("cut", contents_of(path).substr(0, 1500))), says("damaged"));
}

TEST_CASE("an xls workbook with a damaged record length is refused", "[table]") {
  std::string bytes = contents_of(source_path("tests/fixtures/counts.xls"));
  // The low byte of one record's length and the high byte of another's.
  bytes.at(GENERATE(1884U, 2969U)) = '\xA9';
  const ScratchFolder scratch;
  CHECK_THROWS_WITH(import_file(scratch.write("damaged.xls", bytes)), says("damaged"));
}

TEST_CASE("what is ambiguous or broken is named, never guessed", "[table]") {
  const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"year;count\n2001;1,234\n2002;2,345\n", "\"1,234\" on line 2", "1234 or 1.234"},
      {"year\tcount\n2001\t1.234\n2002\t2.345\n", "\"1.234\" on line 2", "--decimal"},
      {"year,count,cv\n2001,987,0.5\n2002,1.234,0.5\n", "\"1.234\" on line 3", "--decimal"},
      {"year;count\n2001;1.5\n2002;2,5\n", "\"2,5\" on line 3", "in one way"},
      {"year,count\n2001,5\n2002,1,234\n2003,7\n", "line 3", "3 cells"},
      {"year,count\n2001,5\n2002,12a\n2003,7\n", "line 3, column \"count\"", "\"12a\" is not a number"},
      {"year,count\n2001,5\n2002,6\n2O03,7\n", "line 4, column \"year\"", "not a time"},
      {"year,count\n2001,5\n,6\n2003,7\n", "line 3", "no time"},
      {"year,count\n2001,5\n2002.5,6\n2003,7\n2004,7\n2005,7\n", "line 3", "whole number of steps"},
      {"year,count\n2001,5\n2002,-999\n", "line 3", "code for a missing value"},
      {"year,count\n2001,\"5\n2002,6\n", "line 2", "quotation mark"},
      {"2001,5,1\n2002,6,2\n2003,9,1\n", "data.columns.count", "not clear which column"},
      {"year count se\n2001 5 1\n2002 61\n2003 700 2\n", "line 3", "Write NA"},
      {"", "t.csv", "is empty"},
      {"site,year,n\nÎéèà,2001,5\n\xCEle,2002,6\n", "line 3", "not UTF-8"},
      {"site,year,n\n\xBC\xB2\xBA\xCA\xB5\xC9,2001,5\n", "t.csv", "--encoding"},
      {std::string("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 16), "t.csv", "not a table"},
  }));
  CAPTURE(text);
  CHECK_THROWS_WITH(tidy_text(text), says(place) && says(cause));
}

TEST_CASE("every guess can be overruled", "[table]") {
  const std::string_view doubtful = "year;count\n2001;1,234\n2002;2,345\n";
  CHECK(tidy_text(doubtful, {.decimal = DecimalMark::point}) == "time,count\n2001,1234\n2002,2345\n");
  CHECK(tidy_text(doubtful, {.decimal = DecimalMark::comma}) == "time,count\n2001,1.234\n2002,2.345\n");
  CHECK(tidy_text("year,count\n2001,5\n2002,-999\n", {.missing = {"-999"}}) == "time,count\n2001,5\n2002,\n");
  CHECK(tidy_text("year,wolves,moose\n2001,5,600\n2002,6,700\n", {}, {{Role::count, "moose"}}) ==
        "time,count\n2001,600\n2002,700\n");
  CHECK(tidy_text("site,year,n\n\xA3\xF3"
                  "d,2001,5\n",
                  {.encoding = "windows-1250"}) == "time,count,population\n2001,5,Łód\n");
  CHECK(tidy_text(import_bytes("season,n\n1999/00,5\n", "t"), {.season_year = SeasonYear::end}) ==
        "time,count\n2000,5\n");
}

TEST_CASE("whatever is set aside or reinterpreted is said", "[table]") {
  std::string said;
  for (const Problem& note : import_bytes("Gulls\nyear;count\n2001;1,5\n2002;NA\nTotal;1,5\n", "t.csv").notes)
    said += note.text();
  CHECK_THAT(
      said, says("\"Gulls\"") && says("line 5") && says("\"1,5\" is read as 1.5") && says("missing: \"NA\""));
}

TEST_CASE("steps other than a year are found", "[table]") {
  const auto step_of = [](const std::string& csv) {
    return model_of(project_of(csv, R"("growth": "ricker", "observation": {"error": "gamma"})"))
        ->timeline()
        .step;
  };
  CHECK(step_of("time,count\n2001,5\n2001.5,6\n2002,7\n2002.5,8\n") == 0.5);
  CHECK(step_of("year,count\n2000,5\n2005,6\n2010,7\n") == 1);
  std::string monthly = "date,count\n";
  for (int month = 1; month <= 12; ++month) monthly += fmt::format("2001-{:02}-15,{}\n", month, 10 + month);
  CHECK(step_of(monthly) == 1.0 / 12);
}

TEST_CASE("any table reads back as it was written, in any dialect", "[table]") {
  const Cells sites{"North", "a, b", "say \"x\"", "Île; Sud", "two\nlines", "NA", "tab\there"};
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const char separator = std::string_view(",;\t|").at(random.index(4));
    const char mark = random.uniform() < 0.5 ? '.' : ',';
    ResultTable clean{"", {{"time", ""}, {"count", ""}, {"population", ""}}};
    ResultTable written = clean;
    for (std::size_t row = 0, rows = 3 + random.index(20); row < rows; ++row) {
      const double count =
          row == 0 ? 0.5
                   : (random.uniform() < 0.1
                          ? no_value
                          : rounded(exp(6 * random.normal()), 1 + static_cast<int>(random.index(8))));
      clean.rows.push_back({static_cast<double>(1990 + row), count, sites[(seed + row / 2) % sites.size()]});
      std::string text = std::isnan(count) ? "NA" : exact_text(count);
      std::ranges::replace(text, '.', mark);
      written.rows.emplace_back(clean.rows.back())[1] = text;
    }
    const std::string text = to_csv(written, separator);
    CAPTURE(seed, text);
    REQUIRE(tidy_text(text) == to_csv(clean));
  }
}

TEST_CASE("input beyond the limits is refused", "[table]") {
  std::string tall = "year,count\n";
  for (std::size_t row = 0; row < limits::rows + 2000; ++row) tall += "1,1\n";
  CHECK_THROWS_WITH(import_bytes(tall, "t"), says("more than 1000000 rows"));
  CHECK_THROWS_WITH(import_bytes("1,2" + std::string(limits::columns, ','), "t"), says("columns"));
  const ScratchFolder scratch;
  const std::string huge = scratch.write("huge.csv", "");
  std::filesystem::resize_file(huge, limits::file_bytes + 1);
  CHECK_THROWS_WITH(import_file(huge), says("200 MB"));
  CHECK_THAT(messages_of(project_of("time,count\n1,5\n200001,6\n",
                                    R"("growth": "ricker", "observation": {"error": "gamma"})")),
             says("more than 100000 steps"));
}

TEST_CASE("published files are read as their authors meant", "[shared]") {
  const auto [file, roles, rows, first_row] = GENERATE(table<std::string, Roles, std::size_t, std::string>({
      {"Naknek-Kvichak.csv", {{Role::count, "Kvichak"}}, 35, "1983,3569982,21559372"},
      {"nbloupsestime.csv", {{Role::count, "cmr"}}, 26, "1995,17.1"},
      {"Nhats_2025.csv", {}, 59, "1968,13426,1262.044"},
      {"WolvesMoose_IsleRoyale_June2019.csv", {{Role::count, "moose"}}, 61, "1959,538"},
      {"tits.txt", {}, 2115, "1999,2,100.1"},
      {"Iliamna_totalcounts_weather.csv", {{Role::count, "adulttotal"}}, 96, "1984,"},
      {"Laake et al 2012 Table 9 Nhats.xlsx",
       {{Role::count, "column 2"}, {Role::cv, "column 4"}},
       23,
       "1967,13426,0.094"},
  }));
  CAPTURE(file);
  const Cells lines =
      split(tidy_text(import_file(shared_folder().value() / "data/raw" / file, {}, roles)), '\n');
  CHECK(lines.size() == rows + 1);
  CHECK_THAT(lines.at(1), Catch::Matchers::StartsWith(first_row));
}

}  // namespace rookery::testing
