#pragma once

namespace rookery {

/// ln Pr(count), where the count is Poisson and the log of its rate is normal(meanlog, sdlog). `sdlog` may be
/// 0.
double log_poisson_lognormal(double count, double meanlog, double sdlog);

}  // namespace rookery
