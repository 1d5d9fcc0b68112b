#include "project/project_file.hpp"
#include "support/reading.hpp"
#include "support/tables.hpp"

// The files are invented, in the layouts of the real ones.
namespace rookery::testing {

TEST_CASE("a Living Planet table has a series for each ID, over its own years", "[table]") {
  const std::string tidy =
      "time,count,population,species\n1991,5,7,Avis_una\n1992,6,7,Avis_una\n1992,0.5,8,Avis_una\n1992,30,9,"
      "Mus_alter\n1993,0.25,8,Avis_una\n1993,40,9,Mus_alter\n";
  CHECK(imported("ID,Binomial,Location,Units,X1990,X1991,X1992,X1993\n7,Avis_una,Fen,pairs,NULL,5,6,NULL\n8,"
                 "Avis_una,Fen,index,NULL,NULL,0.5,0.25\n"
                 "9,Mus_alter,Moor,animals,NULL,NULL,30,40\n")
            .out == tidy);
  CHECK(imported("Binomial\tID\tyear\tpopvalue\nAvis_una\t7\t1991\t5\nAvis_una\t7\t1992\t6\nAvis_"
                 "una\t8\t1992\t0.5\nAvis_una\t8\t1993\t0.25\n"
                 "Mus_alter\t9\t1992\t30\nMus_alter\t9\t1993\t40\n")
            .out == tidy);
}

TEST_CASE("a TRIM file has sites, times, counts and perhaps weights", "[table]") {
  CHECK(imported("1 1 4 2.5 1\n1 2 -1 2.5 1\n1 3 6 2.5 1\n2 1 0 10 2\n2 2 3 10 2\n2 3 5 10 2\n", {}, "t.dat")
            .out ==
        "time,count,population,weight\n1,4,1,2.5\n1,0,2,10\n2,,1,2.5\n2,3,2,10\n3,6,1,2.5\n3,5,2,10\n");
  CHECK(imported("1 2001 4 1\n1 2002 5 1\n2 2001 0 2\n2 2002 3 2\n", {}, "t.dat").column("weight").empty());
}

TEST_CASE("a Christmas Bird Count export gives counts, zeros and party hours", "[table]") {
  const auto row = [](std::string_view name, int year, std::string_view count) {
    return fmt::format(
        "\"{0}\n[Avis ficta]\",\"{1} [{2}]\nCount Date: 1/2/{3}\n# Participants: 9\nTotal Hrs.: "
        "{4}.50\",{5},0.1,\n",
        name, year, year - 1899, year + 1, year - 1990, count);
  };
  const std::string text =
      "CircleName,Abbrev,LatLong\nNowhere,XXNO,1.5/"
      "2.5\n\nCOM_NAME,CountYear,how_manyCW,NumberByPartyHours,Flags\n" +
      row("Teal", 2001, "12") + row("Teal", 2002, "cw") + row("Teal", 2003, "") + row("Coot", 2001, "3") +
      row("Coot", 2004, "5") + "\nCountYear1,FirstName,LastName\n102,A,B\n";
  CHECK(imported(text, {"--where", "species=Teal"}).out ==
        "time,count,population,effort,species\n2001,12,Teal,11.5,Teal\n2002,,Teal,12.5,Teal\n2003,0,Teal,13."
        "5,Teal\n2004,0,Teal,14.5,Teal\n");
  const std::string across =
      "Checklist\nSpecies,Year,\"2001 [102]\nCount Date: 1/2/2002\nTotal Hrs.: 8\",\"2002 [103]\nCount Date: "
      "1/2/2003\nTotal Hrs.: 9\"\n"
      "\"Teal\n[Avis ficta]\",Number:,12,\n,Num/Party Hrs.:,1.5,\n,Flags:,,\n";
  CHECK(imported(across).out == "time,count,population,effort\n2001,12,Teal,8\n2002,0,Teal,9\n");
}

TEST_CASE("a Breeding Bird Survey file has routes within states, and zeros where a route was run",
          "[table]") {
  const Imported read = imported(
      "RouteDataID,CountryNum,StateNum,Route,RPID,Year,AOU,Count10,StopTotal,SpeciesTotal\n"
      "11,840,02,001,101,2001,04120,1,2,7\n11,840,02,001,101,2001,07610,1,2,9\n12,840,02,001,101,2002,07610,"
      "1,2,8\n"
      "13,840,03,001,101,2001,04120,1,1,2\n14,840,03,001,101,2003,04120,1,1,3\n",
      {"--where", "AOU=04120"});
  CHECK(read.out ==
        "time,count,population,species\n2001,7,02 / 001,04120\n2001,2,03 / 001,04120\n2002,0,02 / "
        "001,04120\n2003,3,03 / 001,04120\n");
}

TEST_CASE("an eBird extract is read with X as missing, and with a warning of what it lacks", "[table]") {
  const Imported read = imported(
      "GLOBAL UNIQUE IDENTIFIER\tLAST EDITED DATE\tTAXONOMIC ORDER\tCOMMON NAME\tOBSERVATION "
      "COUNT\tLOCALITY\tOBSERVATION DATE\n"
      "URN:A:1\t2020-05-05 10:00:00\t410\tTeal\t4\tFen\t2001-06-01\nURN:A:2\t2020-05-05 "
      "10:00:00\t410\tTeal\tX\tFen\t2002-06-01\n"
      "URN:A:3\t2020-05-05 10:00:00\t410\tTeal\t6\tFen\t2003-06-01\n");
  CHECK(read.column("count") == Cells{"4", "6"});
  CHECK(read.levels("time") == Cells{"2001", "2002", "2003"});
  CHECK_THAT(read.warnings(), says("only the visits that found the species"));
}

TEST_CASE("a DLMtool file gives its catch, index and CV", "[table]") {
  CHECK(imported("Name,Fish,,,\nM,0.2,,,\nYear,2001,2002,2003,\nCatch,10,20,30,\nCV Catch,0.9,,,\nAbundance "
                 "index,NA,1.5,1.25,\nCV Abundance index,0.3,,,\n"
                 "CAL_bins,1,2,3,4\nCAL 2001,5,6,7,8\n")
            .out == "time,count,cv,harvest\n2001,,0.3,10\n2002,1.5,0.3,20\n2003,1.25,0.3,30\n");
}

TEST_CASE("a stock's three files are joined by year, from whichever is opened", "[table]") {
  const ScratchFolder scratch;
  const Cells files{scratch.write("catchCOD.csv", "Yr,Total\n2000,50\n2001,60\n2002,70\n"),
                    scratch.write("cpueCOD.csv", "Yr,A,B\n2002,1.5,30\n2001,2.5,NA\n"),
                    scratch.write("seCOD.csv", "Yr,B,A\n2001,NA,0.1\n2002,0.5,0.1\n")};
  for (const std::string& file : files) {
    const Imported read{run_command({"import", file})};
    CHECK(read.column("count") == Cells{"2.5", "1.5", "30"});
    CHECK(read.levels("harvest") == Cells{"50", "60", "70"});
    CHECK(parse_number(read.column("cv").back()).value() == about(sqrt(expm1(0.25)), 1e-6));
    CHECK_THAT(read.warnings(), says("joined by year"));
  }
  CHECK(run_command({"import", files[1], "--join", "none", "--count", "A"}).out ==
        "time,count\n2001,2.5\n2002,1.5\n");
  const std::string takes = scratch.write("takes.csv", "Yr,Landings\n2001,6\n2002,7\n");
  CHECK(Imported{run_command({"import", files[1], "--join", takes})}.levels("harvest") == Cells{"6", "7"});
}

TEST_CASE("a MARK file gives a history for each group, or says where it is faulty", "[table]") {
  CHECK(imported("/* two groups,\n 4 occasions */\n0110 3 0;\n/* lost */ 1100 -1 2 ;\n", {}, "t.inp").out ==
        "history,frequency,group\n0110,3,1\n1100,-1,1\n1100,2,2\n");
  CHECK(imported("0110 1 0 1.5;\n1100 1 1 2.5;\n", {}, "t.inp").out ==
        "history,frequency,group\n0110,1,1\n1100,1,1\n");
  CHECK_THAT(imported("0110 3;\n1A00 1;\n", {}, "t.inp").err, says("line 2") && says("0s and 1s"));
}

TEST_CASE("a project names several columns for a role, and keeps the new keys when saved", "[project]") {
  const ScratchFolder scratch;
  static_cast<void>(scratch.write(
      "t.csv", "year,isle,no,ln,rain\n2001,A,1,1,5\n2001,A,2,2,5\n2001,B,1,3,5\n2002,A,1,0,6\n"));
  Project project = parse_project(
      R"({"format": 1, "data": {"file": "t.csv", "read": {"count_scale": "log10"}, "where_not": {"isle": "B"},
      "columns": {"time": "year", "count": "ln", "population": ["isle", "no"], "covariate": "rain"}}})",
      "t");
  Problems problems;
  load_table(project.data, scratch.path(), problems);
  const Project saved = parse_project(project_text(project), "t");
  CHECK(saved == project);
  DataSpec reopened = saved.data;
  load_table(reopened, scratch.path(), problems);
  CHECK(to_csv(Dataset(reopened, problems).tidy()) ==
        "time,count,population,covariate\n2001,10,A / 1,5\n2001,100,A / 2,5\n2002,1,A / 1,6\n");
}

}  // namespace rookery::testing
