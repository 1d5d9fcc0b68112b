#include "support/tables.hpp"

namespace rookery::testing {

TEST_CASE("the key of the series is found, whatever its columns are called and wherever they stand",
          "[table]") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const std::size_t parts = 1 + random.index(3);
    const std::size_t years = 5 + random.index(6);
    std::vector<std::size_t> sizes;
    std::vector<bool> is_numbered;
    std::size_t series = 1;
    for (std::size_t part = 0; part < parts; ++part) {
      series *= sizes.emplace_back(2 + random.index(3));
      is_numbered.push_back(random.uniform() < 0.5);
    }
    Cells heading{"yr", "nests", "QX", "Ktg", "zz9"};
    heading.resize(2 + parts);
    std::vector<Cells> rows;
    double total = 0;
    for (std::size_t k = 0; k < series * years; ++k) {
      if (random.uniform() < 0.1 && k % years > 2) continue;
      const std::size_t count = 120 + random.index(700);
      total += static_cast<double>(count);
      Cells& row = rows.emplace_back(Cells{std::to_string(1990 + k % years), std::to_string(count)});
      for (std::size_t part = 0, rest = k / years; part < parts; rest /= sizes[part++])
        row.push_back((is_numbered[part] ? "" : "q") + std::to_string(1 + rest % sizes[part]));
    }
    for (std::size_t i = rows.size(); i > 1; --i) std::swap(rows[i - 1], rows[random.index(i)]);
    rows.insert(rows.begin(), heading);
    const auto turn = static_cast<std::ptrdiff_t>(random.index(heading.size()));
    std::string text;
    for (Cells& row : rows) {
      std::rotate(row.begin(), row.begin() + turn, row.end());
      text += join(row, ",") + "\n";
    }
    const Imported read = imported(text);
    CAPTURE(seed, text, read.err);
    REQUIRE(read.levels("population").size() == series);
    REQUIRE(read.sum("count") == total);
    REQUIRE_THAT(read.err, !says("replicates"));
  }
}

TEST_CASE("colonies that are numbered within islands are series, not counts or replicates", "[table]") {
  const Imported read = imported(rows_of_text("Date,Island,Colony,Breeding Pairs", 24, [](int k) {
    return fmt::format("{}-11-20,{},{},{}", 2001 + k % 6, k < 12 ? "TOR" : "LIT",
                       k / 6 % 2 == 0 ? "1.0" : "23.1", count_near(200, k));
  }));
  CHECK(read.levels("population") == Cells{"LIT / 1.0", "LIT / 23.1", "TOR / 1.0", "TOR / 23.1"});
  CHECK(read.warnings().empty());
}

TEST_CASE("rows at one time are replicates only if nothing but the visit tells them apart", "[table]") {
  const std::string visits = rows_of_text("year,day,observer,wind,count", 30, [](int k) {
    return fmt::format("{},{},{},{},{}", 2001 + k / 3, 150 + k % 3 * 7, k % 2 == 0 ? "A" : "B", 1 + k * k % 5,
                       10 + k % 3);
  });
  const Imported read = imported(visits);
  CHECK(read.column("population").empty());
  CHECK_THAT(read.warnings(), says("replicates") && says("\"day\""));
  CHECK(imported(visits, {"--repeats", "replicates"}).warnings().empty());
  const Imported summed = imported(visits, {"--repeats", "sum"});
  CHECK(summed.column("count") == Cells(10, "33"));
  CHECK_THAT(imported("year,count\n2001,5\n2002,6\n2003,8\n2003,8\n").warnings(), says("entered twice"));
}

TEST_CASE("a method makes surveys, and a column of quantities is asked about", "[table]") {
  const auto table_with = [](std::string_view name) {
    return rows_of_text(fmt::format("year,{},value", name), 12, [](int k) {
      return fmt::format("{},{},{}", 2001 + k / 2, k % 2 == 0 ? "ground" : "air", count_near(300, k));
    });
  };
  CHECK(imported(table_with("method")).levels("survey") == Cells{"air", "ground"});
  CHECK_THAT(imported(table_with("variable")).err, says("error:") && says("--where variable="));
  CHECK(imported(table_with("variable"), {"--where", "variable=air"}).column("count").size() == 6);
}

TEST_CASE("different species are fitted together only when that is asked for", "[cli]") {
  const std::string column = GENERATE("species", "what");
  const ScratchFolder scratch;
  const std::string file =
      scratch.write("t.csv", rows_of_text("year,site," + column + ",count", 24, [](int k) {
                      return fmt::format("{},{},{},{}", 2001 + k % 6, k / 6 % 2 == 0 ? "Mere" : "Fen",
                                         k < 12 ? "Teal" : "Grey Heron", count_near(200, k));
                    }));
  const auto fit = [&](Cells flags) {
    flags.insert(flags.begin(),
                 {"fit", file, "--model", "exponential", "--draws-only", "--out", to_utf8(scratch / "out")});
    return run_command(flags);
  };
  const CommandResult refused = fit({});
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, says("2 species") && says("--where") && says("batch"));
  REQUIRE(fit({"--where", column + "=Teal"}).status == 0);
  CHECK_THAT(contents_of(scratch / "out/summary.csv"), says("N0[Mere]") && !says("Heron"));
  CHECK(Imported{run_command({"import", file, "--species", "none"})}.levels("population").size() == 4);
  CHECK_THAT(run_command({"import", file, "--species", "none"}).err, !says("2 species"));
}

TEST_CASE("a batch fits each species with its sites, and skips a series that mixes species", "[cli]") {
  const ScratchFolder scratch;
  const std::string file =
      scratch.write("t.csv", rows_of_text("year,site,species,count", 20, [](int k) {
                      return fmt::format("{},{},{},{}", 2001 + k % 5, k / 5 % 2 == 0 ? "Mere" : "Fen",
                                         k < 10 ? "Teal" : "Coot", count_near(200, k));
                    }));
  CHECK(run_command({"batch", file, "--by", "species", "--out", to_utf8(scratch / "species")}).status != 2);
  CHECK_THAT(contents_of(scratch / "species/summary.csv"), says("Coot,random walk,N0[Fen]"));
  CHECK(run_command({"batch", file, "--by", "site", "--out", to_utf8(scratch / "sites")}).status == 3);
  CHECK_THAT(contents_of(scratch / "sites/batch.csv"), says("skipped") && says("2 species"));
}

TEST_CASE("a former name does not split a series, and a kind of count always makes surveys", "[table]") {
  CHECK(imported(rows_of_text("year,colony,colony_old,count", 41,
                              [](int k) {
                                return fmt::format("{},c{},{},{}", 2001 + k % 10, k / 10 % 4,
                                                   k % 10 < 5 && k < 40 ? fmt::format("old {}", k / 10) : "",
                                                   count_near(200, k));
                              }))
            .levels("population")
            .size() == 4);
  CHECK(imported(rows_of_text("year,count_type,count", 8, [](int k) {
          return fmt::format("{},{},{}", 2001 + k, k < 4 ? "nests" : "chicks", count_near(200, k));
        })).levels("survey") == Cells{"chicks", "nests"});
}

TEST_CASE("indices of several places are not added up without a warning", "[table]") {
  CHECK_THAT(imported("region,year,index\nA,2001,100\nA,2002,90\nB,2001,100\nB,2002,120\n").warnings(),
             says("weighs them alike"));
}

TEST_CASE("a filter can leave values out", "[table]") {
  CHECK(imported(three_sites_csv).levels("population").size() == 3);
  const std::string first = imported(three_sites_csv).levels("population").front();
  const Imported read = imported(three_sites_csv, {"--where", "site!=" + first, "--where", "year!=1066"});
  CHECK(read.levels("population").size() == 2);
  CHECK_FALSE(contains(read.levels("population"), first));
  CHECK_THAT(read.warnings(), says("no row has \"1066\""));
}

TEST_CASE("an empty or all-zero series is set aside, and the others keep their names", "[cli]") {
  const std::string nothing = GENERATE("0", "");
  const ScratchFolder scratch;
  const std::string file =
      scratch.write("t.csv", rows_of_text("year,site,count", 16, [&](int k) {
                      return fmt::format("{},{},{}", 2001 + k % 8, k < 8 ? "Gone" : "Kept",
                                         k < 8 ? nothing : std::to_string(count_near(90, k)));
                    }));
  const CommandResult run =
      run_command({"fit", file, "--model", "exponential", "--out", to_utf8(scratch / "out")});
  CHECK(run.status == 0);
  CHECK_THAT(run.err, says("\"Gone\" has no count above 0, and is set aside"));
  CHECK_THAT(contents_of(scratch / "out/states.csv"), says("exponential,Kept,2008") && !says("Gone"));
}

TEST_CASE("no row of numbers is dropped for its wording", "[table]") {
  const std::string name =
      GENERATE("Reef: outer", "Total Eclipse Point", "Mean", "# 7 Dock", "Note: see map", "Sum Lake");
  const bool comes_first = GENERATE(false, true);
  const Imported read = imported(rows_of_text("site,year,count", 15, [&](int k) {
    const int site = comes_first ? k / 5 : 2 - k / 5;
    return fmt::format(
        "{},{},{}",
        std::array{name, std::string("Ash"), std::string("Oak")}.at(static_cast<std::size_t>(site)),
        2001 + k % 5, count_near(40 + 300 * site, k));
  }));
  CAPTURE(name, read.err);
  CHECK(read.column("count").size() == 15);
  CHECK(contains(read.levels("population"), name));
}

TEST_CASE("a total among the series is found by its arithmetic", "[table]") {
  const std::string name = GENERATE("Total", "Alaska");
  const std::string text = rows_of_text("site,year,count", 24, [&](int k) {
    const int a = count_near(100, k % 8);
    const int b = count_near(700, 3 + k % 8);
    return fmt::format(
        "{},{},{}",
        std::array{std::string("Ash"), name, std::string("Oak")}.at(static_cast<std::size_t>(k / 8)),
        2001 + k % 8, std::array{a, a + b, b}.at(static_cast<std::size_t>(k / 8)));
  });
  CHECK(imported(text).levels("population") == Cells{"Ash", "Oak"});
  CHECK_THAT(imported(text).err, says(name + "\" is the total"));
  CHECK(imported(text, {"--where", "site=" + name}).column("count").size() == 8);
}

TEST_CASE("species that are listed only when found can be given their zeros", "[table]") {
  std::string text = "year,site,species,count\n";
  for (int year = 2001; year <= 2008; ++year) text += fmt::format("{},Fen,Wren,1\n", year);
  text += "2001,Fen,Snipe,4\n2002,Fen,Snipe,1\n2001,Moor,Wren,2\n2002,Moor,Wren,3\n";
  CHECK_THAT(imported(text).warnings(), says("--absences zeros"));
  const Imported snipe = imported(text, {"--absences", "zeros", "--where", "species=Snipe"});
  CHECK(snipe.column("count") == Cells{"4", "1", "0", "0", "0", "0", "0", "0"});
}

TEST_CASE("a unit with many values is a place, and a kind of count may be left blank", "[table]") {
  const Imported units = imported(rows_of_text("unit,year,count", 100, [](int k) {
    return fmt::format("{}B,{},{}", k / 5, 2001 + k % 5, count_near(300, k));
  }));
  CHECK(units.levels("population").size() == 20);
  CHECK(units.column("survey").empty());
  const Imported kinds = imported(rows_of_text("year,count type,count", 18, [](int k) {
    return fmt::format("{},{},{}", 2001 + k / 3,
                       Cells{"nests", "chicks", ""}.at(static_cast<std::size_t>(k % 3)), count_near(300, k));
  }));
  CHECK(kinds.levels("survey") == Cells{"chicks", "nests", "not stated"});
}

TEST_CASE("a year with neither a count nor a place does not refuse the table", "[table]") {
  const Imported read =
      imported("year,count,area\n2001,,\n2002,50,Fell\n2003,,\n2004,61,Fell\n2005,58,Fell\n");
  CHECK(read.column("count") == Cells{"50", "61", "58"});
  CHECK_THAT(read.err, says("neither a population nor a count"));
}

TEST_CASE("places that were never counted at the same time may be one, and get a warning", "[table]") {
  CHECK_THAT(imported("year,count,area\n2001,50,Fell\n2002,53,Fell and ridge\n2003,61,Fell\n2004,58,Fell\n")
                 .warnings(),
             says("no two were counted at the same time"));
}

TEST_CASE("a rare census that lies somewhat above the other series' sum gets a warning", "[table]") {
  const auto with_third = [](double times_the_sum) {
    std::string text = "year,site,count\n";
    for (int k = 0; k < 12; ++k) {
      text +=
          fmt::format("{0},Cape,{1}\n{0},Skerry,{2}\n", 2001 + k, count_near(900, k), count_near(400, k + 4));
      if (k % 3 == 0)
        text += fmt::format("{},SSQ,{:.0f}\n", 2001 + k,
                            times_the_sum * (count_near(900, k) + count_near(400, k + 4)));
    }
    return imported(text).warnings();
  };
  CHECK_THAT(with_third(1.3), says("counts those animals twice"));
  CHECK(with_third(0.7).empty());
}

TEST_CASE("the hour of a watch and a code of a visit name no series", "[table]") {
  const Imported watches = imported(rows_of_text("year,Start,count", 24, [](int k) {
    return fmt::format("{},{:02}:00,{}", 2001 + k / 4, 8 + k % 4, count_near(30, k));
  }));
  CHECK(watches.column("population").empty());
  const Imported visits = imported(rows_of_text("year,day,stream number,usage code,count", 72, [](int k) {
    return fmt::format("{},{},{},{},{}", 2001 + k / 12, 200 + k % 4, 1 + k / 4 % 3, k % 2, count_near(30, k));
  }));
  CHECK(visits.levels("population") == Cells{"1", "2", "3"});
}

TEST_CASE("an area that was measured, or the number of a survey, names no series and is no count",
          "[table]") {
  const Imported colonies = imported(rows_of_text("grove,year,area", 24, [](int k) {
    return fmt::format("{},{},{}", k < 12 ? "Oak" : "Fir", 2001 + k % 12, 0.01 * count_near(300 + k, k));
  }));
  CHECK(colonies.levels("population") == Cells{"Fir", "Oak"});
  CHECK(colonies.column("count").size() == 24);
  const Imported surveys = imported(rows_of_text("year,survey_num,EVG,KRW", 18, [](int k) {
    return fmt::format("{},{},{},{}", 2001 + k / 3, 1 + k % 3, count_near(300, k), count_near(80, k + 5));
  }));
  CHECK_THAT(surveys.err, says(R"(of "EVG" and "KRW")"));
}

TEST_CASE("columns that a total leaves out are not added up as populations unasked", "[table]") {
  const Imported read = imported(rows_of_text("year,Nw,Ns,Hm,Hf,Ba,Bb,Bsum", 10, [](int k) {
    return fmt::format("{},{},{},{},{},{},{},{}", 2001 + k, count_near(5000, k), count_near(6000, k + 3),
                       count_near(400, k + 1), count_near(250, k + 7), count_near(200, k),
                       count_near(500, k + 2), count_near(200, k) + count_near(500, k + 2));
  }));
  CHECK_THAT(read.err, says("not clear which column is the count"));
}

TEST_CASE("pairs of spawners and recruits that share a year are not pooled silently", "[table]") {
  const auto pairs = [](int years) {
    return imported(rows_of_text("spawners,recruits,year,season", 12, [&](int k) {
      return fmt::format("{},{},{},{}", count_near(100, k), count_near(300, k), 2001 + k % years,
                         k < 6 ? "fall" : "spring");
    }));
  };
  CHECK_THAT(pairs(6).warnings(), says("more than one pair"));
  CHECK(pairs(12).warnings().empty());
}

TEST_CASE("commas separate the cells although the remarks are full of numbers", "[table]") {
  const Imported read = imported(rows_of_text("year,count,source", 6, [](int k) {
    return fmt::format("{},{},Report 1980 to 1999 pages 1201 to 1288 of 20456", 2001 + k, 5 + k);
  }));
  CHECK(read.sum("count") == 45);
}

}  // namespace rookery::testing
