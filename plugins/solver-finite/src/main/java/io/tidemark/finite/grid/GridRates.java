package io.tidemark.finite.grid;

import io.tidemark.finite.offered.BatchPosition;
import java.util.function.IntToDoubleFunction;

/**
 * One phase's rates between the nodes of a {@link Grid}.
 *
 * <p>Batches are geometric. A kind that is larger than the spacing stays geometric, in nodes. The
 * others, and departures, move by one node. That would add variance, so equal amounts are taken off
 * the rates up and down, which makes them central differences. Neither may fall below 0, so a
 * strong drift still smears the distribution.
 */
final class GridRates {
  /** By node. */
  final double[] down;

  /** By node: single moves up. At the top they are refused. */
  final double[] up;

  /**
   * By node: the share of the sessions that come in, and don't go to the orbit. Where nodes lie far
   * apart, only so many move the chain.
   */
  final double[] joining;

  /**
   * By large kind of batch: how often one comes, and the chance that it goes on for another node.
   */
  final double[] batchRates;

  final double[] onward;

  /** The sessions per second in the other kinds. */
  final double singles;

  /** The mean number ahead in a batch that the grid is too coarse to show. */
  final double hiddenAhead;

  /**
   * Works the rates out.
   *
   * @param retries by node and per second, which come singly
   * @param inLine the share of the sessions that find no server that wait in line
   * @param alone whether the phase never switches, so that its load lies around the departure
   *     rate's mean
   */
  GridRates(
      Grid grid,
      double servers,
      PhaseArrivals arrivals,
      DepartureRate departures,
      IntToDoubleFunction retries,
      double inLine,
      boolean alone) {
    double spacing = grid.spacing();
    int large = 0;
    for (BatchPosition batch : arrivals.batches()) {
      large += 1 + batch.mean() > spacing ? 1 : 0;
    }
    batchRates = new double[large];
    onward = new double[large];
    double small = 0;
    double hidden = 0;
    for (BatchPosition batch : arrivals.batches()) {
      double size = 1 + batch.mean();
      hidden += batch.rate() * (Math.min(size, spacing) - 1);
      if (size > spacing) {
        batchRates[--large] = batch.rate() / size;
        onward[large] = 1 - spacing / size;
      } else {
        small += batch.rate();
      }
    }
    double crowded = arrivals.rate() + retries.applyAsDouble(grid.nodes() - 1);
    singles = small;
    hiddenAhead = crowded > 0 ? hidden / crowded : 0;
    down = new double[grid.nodes()];
    up = new double[grid.nodes()];
    joining = new double[grid.nodes()];
    double rising = alone ? arrivals.rate() - departures.atMean() : 0;
    for (int node = 0; node < down.length; node++) {
      double present = grid.at(node);
      double joins = present >= servers ? inLine : 1;
      double ending = departures.at(present, servers);
      double retrying = retries.applyAsDouble(node);
      double rate = arrivals.rate() + retrying;
      double coming = joins * (small + retrying);
      // Batches are weighed by the departures, which gives a settled tail its true decay.
      double surplus =
          (joins * rate + ending) * (1 - 1 / spacing) / 2
              - joins * Math.max(0, ending + rising) * hiddenAhead / spacing;
      surplus = Math.min(surplus, Math.min(coming, ending));
      joining[node] = joins * grid.densityAbove(node);
      up[node] = (coming - surplus) / spacing * grid.densityAbove(node);
      down[node] = node == 0 ? 0 : (ending - surplus) / spacing * grid.densityAbove(node - 1);
    }
  }

  /**
   * How many nodes' worth of a batch a node sees for each that reaches it, since the rest of a
   * batch stays where one session was turned away.
   */
  double repeats(int kind, double joins) {
    return 1 / (1 - onward[kind] * (1 - joins));
  }

  /**
   * The sessions per second that find each node, leaving out single ones.
   *
   * @param probabilities by node and then phase
   */
  double[] foundInBatches(Grid grid, double[] probabilities, int phase, int phases) {
    double[] found = new double[down.length];
    for (int kind = 0; kind < onward.length; kind++) {
      double crossing = 0;
      for (int node = 0; node < found.length; node++) {
        double joins = node == found.length - 1 ? 0 : joining[node];
        double offered =
            (batchRates[kind] * probabilities[node * phases + phase] + onward[kind] * crossing)
                * repeats(kind, joins);
        found[node] += grid.spacing() * offered;
        crossing = joins * offered;
      }
    }
    return found;
  }
}
