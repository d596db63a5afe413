package io.tidemark.engine.forecast;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.load.LoadOutcomes;
import io.tidemark.engine.load.PastLoad;
import io.tidemark.engine.overrun.LoadDynamics;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;

/**
 * What one kind of stream knows at one moment, of its past load and its future. It is immutable.
 */
interface LoadForecaster extends LoadOutcomes {
  /**
   * Prepares to forecast for some ascending leads. The result gives the distributions for them, or
   * for others in the short gaps between them.
   *
   * @param capacity what is provisioned, which decides how many sessions wait
   */
  Function<List<Duration>, List<PointDistribution>> prepare(
      List<Duration> wanted, OptionalDouble capacity);

  default List<PointDistribution> forecast(List<Duration> leads, OptionalDouble capacity) {
    return prepare(leads, capacity).apply(leads);
  }

  /** The time from one look at the load to the next, when asking whether it overruns. */
  long step();

  LoadDynamics dynamics();

  /** Whether loads and capacities are whole numbers. */
  boolean isWhole();

  List<Basis> bases();

  /** How long a history the model has. */
  long historyLength();

  /**
   * The load at each mark of the history, or NaN in a gap. Where it isn't known exactly it is
   * drawn.
   */
  LongToDoubleFunction pastLoads(String stream);

  /**
   * The load that the calendar alone expects after a lead, with the announced events or without.
   */
  double calendarLoad(Duration lead, boolean withEvents);

  /** The mean traffic that came in a past span, in any unit, or NaN if it is unknown. */
  double traffic(long from, long until);

  /** The load at the marks of the last day, without the gaps. */
  List<PastLoad> lastDay();
}
