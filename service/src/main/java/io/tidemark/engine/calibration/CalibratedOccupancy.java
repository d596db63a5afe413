package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Servers;
import java.util.OptionalDouble;

/**
 * A solver's distribution, moved to the quantiles of a {@link Blend}. One rising map of capacities
 * serves every question, so outages and capacities can't contradict each other.
 */
final class CalibratedOccupancy implements Occupancy {
  /** No part of the tail is squeezed to less than this, whatever its neighbours ask. */
  private static final double MIN_SLOPE = 0.05;

  /** Beyond the rarest risk the tail is stretched by no more than this. */
  private static final double MAX_SLOPE = 10;

  /** The capacity that every load exceeds, which stays in place. */
  private static final double LOWEST = -1;

  /** A quantile this near to the middle between two capacities lies between them for certain. */
  private static final double CLEAR_OF_ROUNDING = 0.49;

  private final Occupancy raw;
  private final Blend blend;
  private final SimpleForecasts simple;
  private final double shift;

  /** With finitely many, the offered load sets the map. */
  private final Servers servers;

  /** The median, each risk's quantile, and a point that gives the slope beyond them. */
  private final double[] before;

  private final double[] after;

  CalibratedOccupancy(Occupancy raw, Blend blend, SimpleForecasts simple) {
    this.raw = raw;
    this.blend = blend;
    this.simple = simple;
    Occupancy offered = raw.offered();
    double mean = offered.mean();
    servers = raw.servers();
    shift = blend.shift(mean, simple);
    int last = Blend.RISKS.size() + 1;
    before = new double[last + 1];
    after = new double[last + 1];
    before[0] = TailInterpolation.quantile(offered, 0.5, Basis.TIME);
    after[0] = Math.max(LOWEST / 2, before[0] + shift);
    for (int knot = 1; knot < last; knot++) {
      double quantile = TailInterpolation.quantile(offered, Blend.RISKS.get(knot - 1), Basis.TIME);
      before[knot] = Math.max(quantile, before[knot - 1] + 1e-6 * (1 + 1e-6 * mean));
      double margin = Math.max(0, quantile - mean);
      double wanted = blend.quantile(knot - 1, quantile - margin, margin, simple);
      after[knot] =
          Math.max(wanted, after[knot - 1] + MIN_SLOPE * (before[knot] - before[knot - 1]));
    }
    double reach = 1 + Math.abs(before[last - 1]);
    before[last] = before[last - 1] + reach;
    after[last] =
        after[last - 1]
            + reach
                * Math.min(
                    MAX_SLOPE, (after[last - 1] - after[0]) / (before[last - 1] - before[0]));
  }

  @Override
  public double mean() {
    // With finite servers the mean is of those busy, which can't follow the offered load freely.
    return servers == Servers.FINITE ? raw.mean() : raw.mean() + shift;
  }

  @Override
  public double outage(long capacity, Basis basis) {
    double outage = mappedOutage(capacity, basis);
    return isMixed(basis)
        ? Math.pow(outage, blend.arrivalShare())
            * Math.pow(
                mappedOutage(capacity - unbiasedPlace(), Basis.TIME), 1 - blend.arrivalShare())
        : outage;
  }

  @Override
  public long capacity(double epsilon, Basis basis) {
    long capacity = mappedCapacity(epsilon, basis);
    if (!isMixed(basis)) {
      return capacity;
    }
    // The capacity of a mean of two outages lies between theirs.
    long unbiased = mappedCapacity(epsilon, Basis.TIME) + unbiasedPlace();
    long tooFew = Math.min(capacity, unbiased) - 1;
    long enough = Math.max(capacity, unbiased);
    while (enough - tooFew > 1) {
      long middle = (tooFew + enough) >>> 1;
      if (outage(middle, basis) < epsilon) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return enough;
  }

  @Override
  public Occupancy offered() {
    return servers == Servers.FINITE ? new CalibratedOccupancy(raw.offered(), blend, simple) : this;
  }

  @Override
  public OptionalDouble meanWaiting() {
    return raw.meanWaiting();
  }

  @Override
  public OptionalDouble meanArrivals() {
    return raw.meanArrivals();
  }

  @Override
  public OptionalDouble meanCompletions() {
    return raw.meanCompletions();
  }

  /**
   * Whether the model's outage is averaged with that of an arrival that sees what the clock sees.
   */
  private boolean isMixed(Basis basis) {
    return basis == Basis.ARRIVAL && blend.arrivalShare() < 1;
  }

  /** How many more places such an arrival needs than the time basis asks for. */
  private int unbiasedPlace() {
    return ownPlace(Basis.ARRIVAL) - ownPlace(Basis.TIME);
  }

  private double mappedOutage(long capacity, Basis basis) {
    int own = ownPlace(basis);
    return TailInterpolation.outage(
        raw, map((double) (capacity - own), after, before) + own, basis);
  }

  private long mappedCapacity(double epsilon, Basis basis) {
    int own = ownPlace(basis);
    double quantile = map(rawQuantile(epsilon, basis) - own, before, after) + own;
    long capacity = Math.max(0, (long) Math.floor(quantile));
    if (Math.abs(quantile - (double) capacity - 0.5) < CLEAR_OF_ROUNDING) {
      return capacity + 1;
    }
    // Rounding must not part this from the outage.
    while (mappedOutage(capacity, basis) >= epsilon) {
      capacity++;
    }
    return capacity;
  }

  /** Where the outage on the time basis falls to a risk, between whole capacities. */
  double quantile(double risk) {
    int own = ownPlace(Basis.TIME);
    return map(rawQuantile(risk, Basis.TIME) - own, before, after) + own;
  }

  /** The usual risks are the map's own knots, so they need no search. */
  private double rawQuantile(double risk, Basis basis) {
    if (basis == Basis.TIME && servers == Servers.UNLIMITED) {
      for (int knot = 0; knot <= Blend.RISKS.size(); knot++) {
        if (risk == (knot == 0 ? 0.5 : Blend.RISKS.get(knot - 1))) {
          return before[knot];
        }
      }
    }
    return TailInterpolation.quantile(raw, risk, basis);
  }

  /**
   * An arriving session needs a place beside the others, as a queue needs a free server. That place
   * isn't stretched.
   */
  private int ownPlace(Basis basis) {
    return servers == Servers.FINITE || basis == Basis.ARRIVAL ? 1 : 0;
  }

  private static double map(double value, double[] from, double[] to) {
    if (value <= from[0]) {
      return from[0] == to[0]
          ? value
          : LOWEST + (value - LOWEST) * (to[0] - LOWEST) / (from[0] - LOWEST);
    }
    int knot = 1;
    while (knot < from.length - 1 && value > from[knot]) {
      knot++;
    }
    double share = (value - from[knot - 1]) / (from[knot] - from[knot - 1]);
    return to[knot - 1] + share * (to[knot] - to[knot - 1]);
  }
}
