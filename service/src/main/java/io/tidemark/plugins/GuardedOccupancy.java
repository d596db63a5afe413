package io.tidemark.plugins;

import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Servers;
import java.util.OptionalDouble;

/** A forecast asks its occupancies hundreds of questions, too many to go through reflection. */
final class GuardedOccupancy implements Occupancy {
  private final PluginGuard guard;
  private final Occupancy target;

  GuardedOccupancy(PluginGuard guard, Occupancy target) {
    this.guard = guard;
    this.target = target;
  }

  @Override
  public double mean() {
    return guard.finite("mean", target::mean);
  }

  @Override
  public double outage(long capacity, Basis basis) {
    return guard.finite("outage", () -> target.outage(capacity, basis));
  }

  @Override
  public long capacity(double epsilon, Basis basis) {
    return guard.present("capacity", () -> target.capacity(epsilon, basis));
  }

  @Override
  public Occupancy offered() {
    return new GuardedOccupancy(guard, guard.present("offered", target::offered));
  }

  @Override
  public Servers servers() {
    return guard.present("servers", target::servers);
  }

  @Override
  public OptionalDouble meanWaiting() {
    return guard.present("meanWaiting", target::meanWaiting);
  }

  @Override
  public OptionalDouble meanArrivals() {
    return guard.present("meanArrivals", target::meanArrivals);
  }

  @Override
  public OptionalDouble meanCompletions() {
    return guard.present("meanCompletions", target::meanCompletions);
  }
}
