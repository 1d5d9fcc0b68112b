#define CATCH_CONFIG_RUNNER
#include "support/catch_session.hpp"

#include "support/catch.hpp"

int rookery::testing::run_tests(int argc, char** argv) { return Catch::Session().run(argc, argv); }
