package io.tidemark.finite.grid;

/**
 * What {@link GridChain} assumes of an orbit. The forms come from reflected Brownian motion, but
 * the constants are empirical. They were fitted to the exact chain with exponential holding, at
 * loads from 3 to 3,000 and from 0.2 to 200 retries in a holding time, steady and not, and those of
 * {@link #nearness} to simulations with phases that switch.
 */
final class RetrialClosure {
  private RetrialClosure() {}

  /**
   * The share of blocked sessions whose retry comes while the servers are still crowded.
   *
   * @param rising how fast the offered load rises, per second
   */
  static double shareInLine(
      PhaseArrivals arrivals,
      DepartureRate departures,
      double servers,
      double retryRate,
      double rising) {
    double ending = departures.at(servers, servers);
    double drift = arrivals.rate() - ending;
    double diffusion = 1e-100 + (arrivals.varianceRate() + ending) / 2;
    double slope = Math.max(departures.slope(), 0.1 / departures.holding());
    // The rate at which the servers forget a moment of crowding.
    double forgetting = (drift > 0 ? 0.5 : 0.06) * drift * drift / diffusion + 0.4 * slope;
    // A rising load has had no time to fill the orbit, and a falling one leaves it full.
    double rise = rising / Math.sqrt(diffusion * slope);
    forgetting *= Math.exp(3.3 * rise / (1 + Math.abs(rise)));
    return 1 - 2 / (1 + Math.pow(1 + retryRate / forgetting, 0.7));
  }

  /**
   * The pool's size with so many present, as a share of its size while the servers are full. Where
   * phases switch, a load far below the servers means that nobody has been refused for a while.
   */
  static double nearness(
      GroupWindow window, int phase, double servers, double present, double retryRate) {
    double deviation = Math.sqrt(servers * (1 + window.phases().get(phase).meanAhead()));
    double distance = Math.max(0, servers - present) / (2 * deviation);
    double remembered = 1 / (1 + 5 * retryRate * window.holding());
    return remembered + (1 - remembered) * Math.exp(-distance * distance / 2);
  }

  /**
   * Near 1 where phases lie so far apart that the servers fill only after a busy one has lasted,
   * and near 0 where they fill while the load still rises.
   */
  static double separation(GroupWindow window, double[] shares) {
    double mean = window.meanLoad(shares);
    double spread = 1e-100;
    for (int phase = 0; phase < shares.length; phase++) {
      spread += shares[phase] * Math.pow(window.load(phase) - mean, 2);
    }
    return Math.pow(spread / (spread + 4 * Math.pow(window.deviation(window.busiest()), 2)), 2);
  }

  /**
   * A line keeps every server busy, but between retries a server is free for a moment. A random
   * time sees that, and the later sessions of a batch don't.
   *
   * @param speed of the retries, against the departures
   */
  static double allBusyTime(double withLine, double onArrival, double shareInLine, double speed) {
    return onArrival > 0
        ? withLine * Math.pow(withLine / onArrival, 0.9 * shareInLine / (1 + 2 * speed))
        : withLine;
  }
}
