#include <iostream>

#include "inference/saved_work.hpp"
#include "output/draw_files.hpp"
#include "support/command_line.hpp"
#include "support/fixtures.hpp"

// write_exports PROJECT writes what exports.R reads: the command's results, and the window's CODA files of
// the first model.
int main(int argc, char** argv) try {
  using namespace rookery;
  const std::string file = argc > 1 ? argv[1] : "";
  const Project project = parse_work(testing::contents_of(path_from_utf8(file)), file, {}).project;
  const NamedFit named = testing::fit_of(project);
  for (const OutputFile& one : coda_files(*named.fit, named.name))
    write_file_atomically(path_from_utf8(one.name), one.contents);
  return testing::run_command({"fit", file, "--out", "results"}).status;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
