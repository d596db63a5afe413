package io.tidemark.finite.grid;

import io.tidemark.api.solve.Basis;
import io.tidemark.finite.model.ProbabilityVectors;
import io.tidemark.finite.model.WaitingRoom;
import io.tidemark.finite.offered.LoadCumulants;
import io.tidemark.finite.offered.LoadTail;
import io.tidemark.numerics.MarkovChains;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The number of sessions in the system and the phase, as a Markov chain on a grid. Not thread-safe.
 *
 * <p>An orbit would be a second dimension. Instead, a session that finds no server either waits in
 * line, which stands for retrying while the servers are still crowded, or joins a pool whose mean
 * in each phase sends Poisson retries. Fast retries make that a line, and slow ones Cohen's loss
 * system with added load; both limits are exact.
 */
final class GridChain {
  private static final int MAX_PASSES = 16;

  final Grid grid;
  final double servers;
  final WaitingRoom room;
  final int phases;

  /** By node and then phase, given the group. */
  double[] probabilities;

  /** By phase, for the last step. */
  final GridRates[] rates;

  /** By phase: the mean number in the pool, times the phase's probability. */
  final double[] pool;

  /** By phase: the share of those that find no server that wait in line. */
  final double[] inLine;

  /**
   * By phase: how often a session in the pool tries again. Those in line stand for the other
   * retries, so the pool is as large as the true orbit.
   */
  private final double[] returning;

  /** By phase: how many more join the pool for each retry more. */
  private final double[] feedback;

  /**
   * By node and then phase: how much of its largest size the pool has. Empty if it is the same
   * everywhere.
   */
  private double[] nearness = {};

  /** The largest share of the line that has lain at the top of the grid, weighed by its length. */
  double pressure;

  GridChain(
      Grid grid, double servers, WaitingRoom room, List<LoadCumulants> loads, List<LoadTail> laws) {
    this.grid = grid;
    this.servers = servers;
    this.room = room;
    phases = loads.size();
    probabilities = new double[grid.nodes() * phases];
    rates = new GridRates[phases];
    pool = new double[phases];
    inLine = new double[phases];
    feedback = new double[phases];
    returning = new double[phases];
    double total = loads.stream().mapToDouble(LoadCumulants::probability).sum();
    for (int phase = 0; phase < phases; phase++) {
      double share = loads.get(phase).probability() / total;
      double left = share;
      double placed = 0;
      for (int node = 0; left > 0; node++) {
        boolean last = node == grid.nodes() - 1 || (room.hasOrbit() && grid.at(node) >= servers);
        double above =
            last
                ? 0
                : share
                    * laws.get(phase)
                        .exceeded(grid.at(node) + (grid.spacing() - 1) / 2, Basis.TIME);
        probabilities[node * phases + phase] = left - above;
        placed += (left - above) * grid.at(node);
        left = above;
      }
      pool[phase] =
          room.hasOrbit()
              ? Math.max(0, share * (loads.get(phase).mean() - grid.spacing()) - placed)
              : 0;
    }
  }

  /** Takes a step's rates without moving, for a lead of 0. */
  void prepare(TimeStep step) {
    setNearness(step);
    setRates(step, pool, exposures(probabilities));
  }

  void advance(TimeStep step) {
    setNearness(step);
    double[] exposures = room.hasOrbit() ? exposures(probabilities) : pool;
    double[] assumed = pool.clone();

    double[] joinedBefore = new double[phases];
    double[] change = new double[phases];
    for (int pass = 0; ; pass++) {
      setRates(step, assumed, exposures);
      ImplicitStep implicit = new ImplicitStep(rates, step.window().switching(), step.seconds());
      double[] first = implicit.firstStage(probabilities);
      double[] after = implicit.secondStage(probabilities, first);
      if (room.hasOrbit()) {
        double[] shares = shares(after);
        double[] reached = exposures(after);
        double[] joined = new double[phases];
        for (int phase = 0; phase < phases; phase++) {
          double rate = step.window().phases().get(phase).rate();
          double retries = retries(assumed, exposures, phase);
          // Those retries stand for a larger or smaller pool if the step has moved the load.
          double actual =
              exposures[phase] > 1e-100 && nearness.length > 0
                  ? assumed[phase] * reached[phase] / exposures[phase]
                  : assumed[phase];
          change[phase] += pass == 0 ? 0 : actual - assumed[phase];
          assumed[phase] = actual;
          joined[phase] =
              Math.max(
                  0,
                  (1 - ImplicitStep.STAGE) * toPool(first, phase, retries)
                      + ImplicitStep.STAGE * toPool(after, phase, retries));
          if (Math.abs(change[phase]) * returning[phase]
              > 1e-9 * (rate + retries) * shares[phase]) {
            feedback[phase] =
                Math.max(
                    0,
                    Math.min(
                        1,
                        (joined[phase] - joinedBefore[phase])
                            / (change[phase] * returning[phase])));
          }
        }
        joinedBefore = joined;
        exposures = reached;
        if (!correctPool(step, assumed, joined, shares, change) && pass + 1 < MAX_PASSES) {
          continue;
        }
        System.arraycopy(assumed, 0, pool, 0, phases);
      }
      probabilities = after;
      notePressure();
      return;
    }
  }

  /** The probabilities of the phases. */
  double[] shares(double[] byNode) {
    double[] shares = new double[phases];
    for (int first = 0; first < byNode.length; first += phases) {
      for (int phase = 0; phase < phases; phase++) {
        shares[phase] += byNode[first + phase];
      }
    }
    return shares;
  }

  /** By phase: the probability that the pool is spread over. */
  private double[] exposures(double[] byNode) {
    double[] weighted = byNode.clone();
    for (int at = 0; at < nearness.length; at++) {
      weighted[at] *= nearness[at];
    }
    return shares(weighted);
  }

  private void setNearness(TimeStep step) {
    if (room.hasOrbit() && phases > 1) {
      nearness = new double[probabilities.length];
      Arrays.setAll(
          nearness,
          at ->
              RetrialClosure.nearness(
                  step.window(), at % phases, servers, grid.at(at / phases), room.retryRate()));
    }
  }

  /** Per second, given the phase and that the servers are full. */
  private double retries(double[] pooled, double[] exposures, int phase) {
    return room.hasOrbit() && exposures[phase] > 1e-100
        ? returning[phase] * pooled[phase] / exposures[phase]
        : 0;
  }

  private void setRates(TimeStep step, double[] pooled, double[] exposures) {
    double rising = room.hasOrbit() ? rising(step) : 0;
    double together =
        room.hasOrbit() ? RetrialClosure.separation(step.window(), shares(probabilities)) : 0;
    for (int phase = 0; phase < phases; phase++) {
      PhaseArrivals arrivals = step.window().phases().get(phase);
      DepartureRate departures = step.departures().get(phase);
      inLine[phase] =
          room.hasOrbit()
              ? RetrialClosure.shareInLine(
                  arrivals,
                  departures,
                  servers,
                  room.retryRate(),
                  together * rising + (1 - together) * (arrivals.rate() - departures.atMean()))
              : 1;
      returning[phase] = room.hasOrbit() ? room.retryRate() * (1 - inLine[phase]) : 0;
      double most = retries(pooled, exposures, phase);
      int own = phase;
      IntToDoubleFunction retries =
          node -> nearness.length == 0 ? most : most * nearness[node * phases + own];
      rates[phase] =
          new GridRates(grid, servers, arrivals, departures, retries, inLine[phase], phases == 1);
    }
  }

  /**
   * How fast the whole group's offered load rises. Where phases switch, each one's own says only
   * which way it is heading.
   */
  private double rising(TimeStep step) {
    double[] shares = shares(probabilities);
    double sum = 0;
    for (int phase = 0; phase < phases; phase++) {
      sum +=
          shares[phase]
              * (step.window().phases().get(phase).rate() - step.departures().get(phase).atMean());
    }
    return sum;
  }

  /** The sessions per second that join the pool in a phase. */
  private double toPool(double[] byNode, int phase, double retries) {
    GridRates own = rates[phase];
    double[] found = own.foundInBatches(grid, byNode, phase, phases);
    double sum = 0;
    for (int node = grid.nodes() - 1; node >= 0 && grid.at(node) >= servers; node--) {
      sum +=
          (1 - own.joining[node])
              * (found[node] + (own.singles + retries) * byNode[node * phases + phase]);
    }
    return sum;
  }

  /**
   * One step of Newton's method on the pool's implicit equation. Returns whether it has settled.
   */
  private boolean correctPool(
      TimeStep step, double[] assumed, double[] joined, double[] shares, double[] change) {
    double[] switching = new double[phases * phases];
    double[] exits = new double[phases];
    double[] times = new double[phases * phases];
    Arrays.setAll(
        switching, entry -> step.window().switching().get(entry / phases, entry % phases));
    Arrays.setAll(exits, phase -> 1 / step.seconds() + returning[phase] * (1 - feedback[phase]));
    MarkovChains.sojourns(switching, exits, times, 0);
    double[] next = new double[phases];
    for (int from = 0; from < phases; from++) {
      double source =
          pool[from] / step.seconds()
              + joined[from]
              - feedback[from] * returning[from] * assumed[from];
      for (int to = 0; to < phases; to++) {
        next[to] += source * times[from * phases + to];
      }
    }
    boolean settled = true;
    for (int phase = 0; phase < phases; phase++) {
      double largest = room.isUnlimited() ? Double.POSITIVE_INFINITY : room.room() * shares[phase];
      double corrected = Math.max(0, Math.min(largest, next[phase]));
      change[phase] = corrected - assumed[phase];
      assumed[phase] = corrected;
      // Retries matter by how many standard deviations they move the load.
      double moved = Math.abs(change[phase]) * returning[phase] * step.window().holding();
      settled &= moved <= 0.01 * shares[phase] * (step.window().deviation(phase) + 1e-3);
    }
    return settled;
  }

  private void notePressure() {
    double waiting = 0;
    int full = 0;
    for (int node = grid.nodes() - 1;
        !grid.endsAtRoom() && node >= 0 && grid.at(node) >= servers;
        node--, full++) {
      waiting += ProbabilityVectors.sum(probabilities, node * phases, (node + 1) * phases);
    }
    double atTop =
        ProbabilityVectors.sum(probabilities, probabilities.length - phases, probabilities.length);
    double length =
        grid.line().length == 0
            ? full
            : (grid.at(grid.nodes() - 1) - servers)
                / grid.spacing()
                * grid.densityAbove(grid.nodes() - 2);
    pressure = Math.max(pressure, atTop * length / Math.max(waiting, 1e-6));
  }
}
