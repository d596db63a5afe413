package io.tidemark.engine.forecast;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.overrun.TailQuantiles;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What is forecast for one moment.
 *
 * @param mean the expected load
 * @param low the 5% quantile of the load
 * @param high its 95% quantile
 * @param required the capacity for each ε, in the order of the settings
 * @param outage at the capacity that this moment is judged against, if one is known
 * @param tail what the overrun probability needs of the distribution
 * @param meanArrivals expected from the issue to this moment. Like the completions, it is left out
 *     of far points, which outlive the forecast that they were computed for
 */
public record ForecastPoint(
    Instant at,
    double mean,
    double low,
    double high,
    List<Required> required,
    Optional<Outage> outage,
    TailQuantiles tail,
    OptionalDouble meanWaiting,
    OptionalDouble meanArrivals,
    OptionalDouble meanCompletions) {
  public ForecastPoint {
    required = List.copyOf(required);
  }

  /** Writes all but the time, and the figures that count from the issue. */
  void save(BlockWriter out) {
    out.number(mean);
    out.number(low);
    out.number(high);
    for (Required need : required) {
      out.number(need.time());
      out.number(need.arrival());
    }
    out.flag(outage.isPresent());
    outage.ifPresent(
        judged -> {
          out.number(judged.capacity());
          out.number(judged.time());
          out.number(judged.arrival());
        });
    tail.save(out);
    out.optionalNumber(meanWaiting);
  }

  static ForecastPoint restore(Instant at, List<Double> epsilons, BlockReader in) {
    double mean = in.number();
    double low = in.number();
    double high = in.number();
    Required[] required = new Required[epsilons.size()];
    Arrays.setAll(required, index -> new Required(epsilons.get(index), in.number(), in.number()));
    return new ForecastPoint(
        at,
        mean,
        low,
        high,
        List.of(required),
        in.flag()
            ? Optional.of(new Outage(in.number(), in.number(), in.number()))
            : Optional.empty(),
        TailQuantiles.restore(in),
        in.optionalNumber(),
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }

  /** The same without the figures that count from the issue. */
  ForecastPoint withoutTotals() {
    return withTotals(OptionalDouble.empty(), OptionalDouble.empty());
  }

  ForecastPoint withTotals(OptionalDouble arrivals, OptionalDouble completions) {
    return new ForecastPoint(
        at, mean, low, high, required, outage, tail, meanWaiting, arrivals, completions);
  }

  /**
   * The same judged as in a newer point for the same time. Its outage is moved, if need be, so that
   * it is below ε exactly where the capacity is enough for ε.
   */
  ForecastPoint judgedAs(ForecastPoint newer) {
    Optional<Outage> agreeing =
        newer.outage.map(
            fresh ->
                outage
                    .filter(own -> own.capacity() == fresh.capacity())
                    .orElseGet(
                        () ->
                            new Outage(
                                fresh.capacity(),
                                agreeing(fresh, Basis.TIME),
                                agreeing(fresh, Basis.ARRIVAL))));
    return new ForecastPoint(
        at,
        mean,
        low,
        high,
        required,
        agreeing,
        tail,
        newer.meanWaiting,
        meanArrivals,
        meanCompletions);
  }

  private double agreeing(Outage fresh, Basis basis) {
    double chance = fresh.on(basis);
    for (Required need : required) {
      chance =
          fresh.capacity() < need.on(basis)
              ? Math.max(chance, need.epsilon())
              : Math.min(chance, Math.nextDown(need.epsilon()));
    }
    return chance;
  }

  /** The smallest capacity whose outage is below ε, on each basis. */
  public record Required(double epsilon, double time, double arrival) {
    public double on(Basis basis) {
      return basis == Basis.TIME ? time : arrival;
    }

    /** The capacity that is enough on both bases. */
    public double both() {
      return Math.max(time, arrival);
    }
  }

  /**
   * The outage probabilities at a capacity.
   *
   * @param capacity what is provisioned, or past the lead time what scaling can reach
   */
  public record Outage(double capacity, double time, double arrival) {
    public double on(Basis basis) {
      return basis == Basis.TIME ? time : arrival;
    }
  }
}
