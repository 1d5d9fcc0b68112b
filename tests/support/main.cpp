#include "support/catch_session.hpp"

int main(int argc, char** argv) { return rookery::testing::run_tests(argc, argv); }
