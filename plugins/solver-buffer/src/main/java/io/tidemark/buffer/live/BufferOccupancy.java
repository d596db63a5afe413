package io.tidemark.buffer.live;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The packets in a buffer at one moment, the one in service included.
 *
 * @param min a backlog that is known to be there
 * @param recent no outage is below what this gives
 * @param work the mean backlog, with the packet in service counted by what is left of it
 */
record BufferOccupancy(
    List<TransientBacklog> phases, double min, double work, MeasuredBacklog recent)
    implements Occupancy {
  BufferOccupancy atLeast(MeasuredBacklog measured) {
    return new BufferOccupancy(phases, min, work, measured);
  }

  @Override
  public double mean() {
    return work + modelled(0, Basis.TIME) / 2;
  }

  @Override
  public double outage(long capacity, Basis basis) {
    return Math.max(
        modelled(capacity, basis),
        recent.above((double) capacity - (basis == Basis.ARRIVAL ? 1 : 0)));
  }

  private double modelled(long capacity, Basis basis) {
    double level = (double) capacity;
    double arrivals = 0;
    for (TransientBacklog phase : phases) {
      arrivals += phase.arrivalWeight();
    }
    boolean byArrival = basis == Basis.ARRIVAL && arrivals > 0;
    if (level < min + (byArrival ? 1 : 0)) {
      return 1;
    }
    double outage = 0;
    for (TransientBacklog phase : phases) {
      outage += byArrival ? phase.arrivalTail(level) / arrivals : phase.timeTail(level);
    }
    return Math.min(1, outage);
  }

  /** All but the one in service wait. */
  @Override
  public OptionalDouble meanWaiting() {
    return OptionalDouble.of(Math.max(0, work - modelled(0, Basis.TIME) / 2));
  }
}
