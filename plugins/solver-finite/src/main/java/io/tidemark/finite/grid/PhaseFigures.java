package io.tidemark.finite.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** Reads one phase's figures off a chain. */
final class PhaseFigures {
  private final GridChain chain;
  private final Grid grid;
  private final double servers;
  private final int phase;
  private final GridRates rates;
  private final PhaseArrivals arrivals;

  /** The departure rate with all servers busy. */
  private final double ending;

  /** By node, given the phase: at a random moment, and as arriving sessions find them. */
  private final double[] atRandom;

  private final double[] onArrival;
  private final double pooled;

  /**
   * With a fixed holding time a batch leaves together, so a full loss system stays full that much
   * longer.
   */
  private final double leavingTogether;

  private final double refused;

  /** See {@link DepartureRate#refusals}. A line isn't turned away. */
  private final double refusals;

  PhaseFigures(GridChain chain, TimeStep last, int phase) {
    this.chain = chain;
    this.phase = phase;
    grid = chain.grid;
    servers = chain.servers;
    rates = chain.rates[phase];
    arrivals = last.window().phases().get(phase);
    ending = Math.max(1e-100, last.departures().get(phase).at(servers, servers));
    // A second-order step can leave small negative values, which cancel in the sums.
    double share = Math.max(1e-200, chain.shares(chain.probabilities)[phase]);
    atRandom = new double[grid.nodes()];
    Arrays.setAll(atRandom, node -> chain.probabilities[node * chain.phases + phase] / share);
    double[] batched = rates.foundInBatches(grid, atRandom, 0, 1);
    double rate = arrivals.rate();
    onArrival = new double[grid.nodes()];
    Arrays.setAll(
        onArrival,
        node ->
            rate > 0 ? (batched[node] + rates.singles * atRandom[node]) / rate : atRandom[node]);
    pooled = chain.pool[phase] / share;
    refusals =
        Math.pow(
            last.departures().get(phase).refusals(servers),
            chain.room.room() == 0 ? 1 : 1 - Math.pow(chain.inLine[phase], 3));
    leavingTogether =
        chain.room.room() == 0 && last.window().variability() == 0 ? arrivals.meanBatchSize() : 1;
    int top = grid.nodes() - 1;
    boolean byFlow = grid.spacing() > 1 && rate > 0 && !chain.room.hasOrbit();
    double atTop =
        byFlow
            ? (batched[top] + grid.spacing() * rates.up[top] * atRandom[top]) / rate
            : onArrival[top] / grid.spacing();
    boolean poolIsFull = chain.room.hasOrbit() && pooled >= 0.999 * chain.room.room();
    refused =
        probability(
            Math.max(
                grid.endsAtRoom() ? atTop : 0, poolIsFull && rate > 0 ? 1 - ending / rate : 0));
  }

  /**
   * Given the phase.
   *
   * @param stretch how much longer a line is than with exponential holding, by the chance of
   *     waiting
   */
  QueueFigures read(List<Double> waits, DoubleUnaryOperator stretch) {
    double time = 0;
    double arrival = 0;
    double busy = 0;
    double line = 0;
    double ahead = 0;
    for (int node = 0; node < grid.nodes(); node++) {
      double full = grid.shareFrom(node, servers);
      double beyond = Math.max(0, grid.at(node) - servers);
      time += full * atRandom[node];
      arrival += full * onArrival[node];
      busy += Math.min(servers, grid.at(node)) * atRandom[node];
      line += beyond * atRandom[node];
      ahead += full * (beyond + 1 + rates.hiddenAhead) * onArrival[node];
    }
    if (grid.spacing() > 1) {
      // With a line that is no longer than a node, the top node's flow tells more than its
      // probability.
      double atWall =
          refused * arrivals.rate() / (1e-100 + arrivals.rate() + arrivals.meanAhead() * ending);
      double gap = rates.hiddenAhead * densityAtServers();
      double inLine = chain.room.hasOrbit() ? lineDecay() : 1;
      boolean noRoom = chain.room.room() == 0 && arrivals.rate() > 0;
      arrival = noRoom ? refused : Math.max(refused, arrival + inLine * gap);
      time = noRoom ? atWall : Math.max(atWall, time - (1 - inLine) * gap);
    }
    time = corrected(time);
    arrival = Math.max(time, corrected(arrival));
    time = Math.min(arrival, time * leavingTogether);
    if (chain.room.hasOrbit()) {
      time =
          RetrialClosure.allBusyTime(
              time,
              arrival,
              chain.inLine[phase],
              chain.room.retryRate() * Math.sqrt(servers) / ending);
    }
    double longer = stretch.applyAsDouble(time);
    double waiting = longer * Math.max(0, line) + pooled;
    waiting = chain.room.isUnlimited() ? waiting : Math.min(chain.room.room(), waiting);
    double refusedAhead = refused * (chain.room.room() + 1.0);
    double meanWait =
        chain.room.hasOrbit()
            ? Math.max(
                waiting / Math.max(arrivals.rate(), 1e-100),
                (arrival - refused) / chain.room.retryRate())
            : longer * Math.max(0, ahead - refusedAhead) / ending;
    List<Double> lateTime = new ArrayList<>();
    List<Double> lateArrival = new ArrayList<>();
    for (double wait : waits) {
      double inOrbit = wait == 0 ? 1 : Math.exp(-wait * (arrival - refused) / (meanWait + 1e-100));
      boolean orbit = chain.room.hasOrbit();
      lateTime.add(
          Math.max(
              Math.min(time, refused),
              time * (orbit ? inOrbit : stillWaiting(atRandom, wait / longer))));
      lateArrival.add(
          Math.max(refused, arrival * (orbit ? inOrbit : stillWaiting(onArrival, wait / longer))));
    }
    return new QueueFigures(
        Math.min(servers, Math.max(busy, time * servers)),
        waiting,
        time,
        arrival,
        Math.min(refused, arrival),
        meanWait,
        lateTime,
        lateArrival);
  }

  /**
   * Of those that find all servers busy, the share that outlast a wait or are refused. Departures
   * are then a Poisson process.
   */
  private double stillWaiting(double[] found, double wait) {
    double served = ending * wait;
    double deviation = Math.sqrt(served + (grid.spacing() * grid.spacing() - 1) / 12);
    double all = 0;
    double late = 0;
    for (int node = 0; node < grid.nodes() && wait > 0; node++) {
      double weight = grid.shareFrom(node, servers) * Math.max(0, found[node]);
      double needed = Math.max(0, grid.at(node) - servers) + 1;
      double spare = (needed - 0.5 - served) / deviation;
      all += weight;
      if (weight == 0
          || (grid.endsAtRoom() && node == grid.nodes() - 1)
          || spare > 6 + 12 / deviation) {
        late += weight;
      } else if (spare > -8) {
        late +=
            weight
                * (grid.spacing() == 1 && served < 1e4
                    ? Gamma.regularizedGammaQ(needed, served)
                    : Erf.erfc(-spare / Math.sqrt(2)) / 2);
      }
    }
    return all > 0 ? late / all : 1;
  }

  /** The probability of each number of sessions just below the servers. */
  private double densityAtServers() {
    int below = lastWithFreeServers();
    double lower = Math.max(0, atRandom[below]);
    return (chain.room.hasOrbit() ? lower : (lower + Math.max(0, atRandom[below + 1])) / 2)
        / grid.spacing();
  }

  /** Near 1 where the line spans many nodes, and near 0 where it lies within the first. */
  private double lineDecay() {
    int first = lastWithFreeServers() + 1;
    return first + 1 < grid.nodes() && atRandom[first] > 0
        ? probability(atRandom[first + 1] / atRandom[first])
        : 0;
  }

  private int lastWithFreeServers() {
    return (int)
        Math.max(
            0,
            Math.min(grid.nodes() - 2, Math.ceil((servers - grid.lowest()) / grid.spacing()) - 1));
  }

  /** Multiplies the odds by {@link #refusals}. */
  private double corrected(double outage) {
    double chance = probability(outage);
    return chance * refusals / (1 + chance * (refusals - 1));
  }

  private static double probability(double value) {
    return Math.max(0, Math.min(1, value));
  }
}
