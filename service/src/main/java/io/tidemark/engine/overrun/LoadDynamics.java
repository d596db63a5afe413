package io.tidemark.engine.overrun;

import io.tidemark.api.model.HoldingLaw;
import io.tidemark.engine.load.SurvivalCache;
import io.tidemark.engine.time.Times;
import java.util.function.LongToDoubleFunction;

/**
 * How fast a stream's load moves. Steps are in milliseconds.
 *
 * @param fixedVariance of the change in one step, whatever the load
 * @param variancePerLoad what each unit of the mean load adds to that
 * @param persistence the share of a departure from the mean that is left after one step
 */
public record LoadDynamics(
    LongToDoubleFunction fixedVariance,
    LongToDoubleFunction variancePerLoad,
    LongToDoubleFunction persistence) {
  /** In each step some sessions end, and about as many begin. */
  public static LoadDynamics ofSessions(HoldingLaw holding) {
    LongToDoubleFunction staying = step -> SurvivalCache.shareBeyond(holding, Times.seconds(step));
    return new LoadDynamics(step -> 0, step -> 2 * (1 - staying.applyAsDouble(step)), staying);
  }

  /** A backlog moves with the noise of its arrivals. */
  public static LoadDynamics ofBacklog(double arrivalsPerSlot, long slot) {
    return new LoadDynamics(
        step -> arrivalsPerSlot * (double) step / (double) slot, step -> 0, step -> 0);
  }

  /** A level's steps are learnt from its readings, and a departure lasts about an hour. */
  public static LoadDynamics ofLevel(LongToDoubleFunction variancePerLoad) {
    return new LoadDynamics(
        step -> 0, variancePerLoad, step -> Math.exp(-(double) step / Times.HOUR));
  }

  double stepVariance(double load, long step) {
    return fixedVariance.applyAsDouble(step) + load * variancePerLoad.applyAsDouble(step);
  }

  double correlation(long step) {
    return persistence.applyAsDouble(step);
  }

  /** The same with every step's variance multiplied. */
  LoadDynamics times(double factor) {
    return new LoadDynamics(
        step -> factor * fixedVariance.applyAsDouble(step),
        step -> factor * variancePerLoad.applyAsDouble(step),
        persistence);
  }
}
