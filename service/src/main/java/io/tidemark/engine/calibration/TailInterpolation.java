package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;

/**
 * Reads an outage between whole capacities, on a straight line from one to the next. A margin of a
 * few sessions can then be stretched by a few percent, and a right forecast is seen to be right.
 */
public final class TailInterpolation {
  private TailInterpolation() {}

  static double outage(Occupancy occupancy, double capacity, Basis basis) {
    long below = (long) Math.floor(capacity);
    double outage = whole(occupancy, below, basis);
    double part = capacity - (double) below;
    return part == 0 ? outage : outage + part * (whole(occupancy, below + 1, basis) - outage);
  }

  /** Where the outage falls to a risk. The capacity for that risk is the next whole number. */
  public static double quantile(Occupancy occupancy, double risk, Basis basis) {
    if (basis == Basis.TIME && occupancy instanceof CalibratedOccupancy calibrated) {
      return calibrated.quantile(risk);
    }
    long enough = occupancy.capacity(risk, basis);
    double before = whole(occupancy, enough - 1, basis);
    double drop = before - whole(occupancy, enough, basis);
    return (double) (enough - 1)
        + (drop > 0 ? Math.max(0, Math.min(1, (before - risk) / drop)) : 0);
  }

  private static double whole(Occupancy occupancy, long capacity, Basis basis) {
    return capacity < 0 ? 1 : occupancy.outage(capacity, basis);
  }
}
