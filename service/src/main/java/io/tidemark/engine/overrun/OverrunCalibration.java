package io.tidemark.engine.overrun;

import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;

/** What a stream's past peaks have shown, at one time. It is immutable. */
public final class OverrunCalibration {
  /** The variance of the load's steps, over the model's. */
  private final double roughness;

  private final Map<Duration, PeakCalibration> horizons;

  OverrunCalibration(double roughness, Map<Duration, PeakCalibration> horizons) {
    this.roughness = roughness;
    this.horizons = Map.copyOf(horizons);
  }

  /** The model of one forecast, from its points. */
  public OverrunModel model(
      NavigableMap<Long, TailQuantiles> points, LoadDynamics dynamics, long step, boolean whole) {
    return new OverrunModel(
        new LoadPath(points, dynamics.times(roughness), step, whole), points.firstKey(), horizons);
  }
}
