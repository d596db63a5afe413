package io.tidemark.infinite.live;

import io.tidemark.api.BadInputException;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import java.util.OptionalDouble;

/** A finished forecast for one lead. It holds nothing of the model that it came from. */
record LiveOccupancy(double mean, Tail time, Tail arrival, double arrivals, double completions)
    implements Occupancy {
  @Override
  public double outage(long capacity, Basis basis) {
    // An arriving session is refused if it finds `capacity` others, which is more than one fewer.
    return basis == Basis.TIME ? time.above(capacity) : arrival.above(Math.max(0, capacity) - 1);
  }

  @Override
  public long capacity(double epsilon, Basis basis) {
    if (!(epsilon > 0 && epsilon < 1)) {
      throw new BadInputException("epsilon must lie between 0 and 1, but is " + epsilon);
    }
    return basis == Basis.TIME ? time.firstBelow(epsilon) : arrival.firstBelow(epsilon) + 1;
  }

  @Override
  public OptionalDouble meanArrivals() {
    return OptionalDouble.of(arrivals);
  }

  @Override
  public OptionalDouble meanCompletions() {
    return OptionalDouble.of(completions);
  }
}
