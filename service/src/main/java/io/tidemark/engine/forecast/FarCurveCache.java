package io.tidemark.engine.forecast;

import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The points beyond the first hour, which change slowly and cost the most. They are renewed hourly,
 * and at once when the model or the capacity changes or the traffic leaves them behind. Older ones
 * would measurably blur the chance of an overrun within a day.
 */
final class FarCurveCache {
  static final String BLOCK = "far-curve";
  private static final long RENEWAL = Times.HOUR;

  /** How far a fresh mean may be from the kept one, as a share and beyond its own noise. */
  private static final double DRIFT = 0.15;

  private final StreamSettings settings;
  private final long stagger;
  private List<ForecastPoint> points = List.of();
  private long renewed = Times.NEVER;
  private double capacity;
  private boolean changed;

  FarCurveCache(StreamSettings settings, long stagger) {
    this.settings = settings;
    this.stagger = stagger;
  }

  /** Solves the near points of a forecast, and joins them to the far ones. */
  ForecastCurve draw(ForecastContext context) {
    long issued = context.issued();
    long end = issued + settings.longestHorizon().toMillis();
    ForecastTimes times = new ForecastTimes(settings, issued);
    ForecastCurve curve = new ForecastCurve(context, context.capacityPlan());
    long nearEnd = times.nearEnd();
    if (points instanceof PackedPoints packed) {
      points = packed.unpacked();
    }
    if (end <= nearEnd
        || !(isStale(context) || hasDrifted(curve, times, context.load().isWhole()))) {
      curve.reuse(points, nearEnd);
      curve.refineShortfalls(Math.min(end, nearEnd));
      return curve;
    }
    // The points must reach the horizon until they are renewed.
    curve.solve(times.changes(nearEnd, end + RENEWAL));
    curve.refineShortfalls(end + RENEWAL);
    points = curve.points().values().stream().map(ForecastPoint::withoutTotals).toList();
    renewed = issued;
    capacity = context.capacity().orElse(-1);
    changed = true;
    return curve;
  }

  /** Packs the kept points, and those of a curve, which shares most of them. */
  List<ForecastPoint> pack(List<ForecastPoint> curve) {
    PackedPoints kept = PackedPoints.of(points, settings.epsilons());
    points = kept.packedOnly();
    return kept.sharing(curve);
  }

  void discard() {
    renewed = Times.NEVER;
  }

  void takeChanges(Map<String, byte[]> changes) {
    if (!changed) {
      return;
    }
    BlockWriter out = new BlockWriter();
    out.word(StableHash.hash(settings.toString()));
    out.whole(renewed);
    out.number(capacity);
    for (ForecastPoint point : points) {
      out.whole(point.at().toEpochMilli() - renewed);
      point.save(out);
    }
    changes.put(BLOCK, out.toBytes());
    changed = false;
  }

  /**
   * Reads what was saved, unless the settings have changed since. The first release had other
   * settings, so its points, which have no tails, are solved anew as well.
   */
  void restore(BlockReader in) {
    if (in.word() != StableHash.hash(settings.toString())) {
      return;
    }
    renewed = in.whole();
    capacity = in.number();
    List<ForecastPoint> restored = new ArrayList<>();
    while (in.hasMore()) {
      restored.add(
          ForecastPoint.restore(Times.instant(renewed + in.whole()), settings.epsilons(), in));
    }
    points = PackedPoints.of(restored, settings.epsilons());
  }

  private boolean isStale(ForecastContext context) {
    return Times.floor(context.issued() - stagger, RENEWAL)
            != Times.floor(renewed - stagger, RENEWAL)
        || context.capacity().orElse(-1) != capacity;
  }

  /** Looks only at the marks, so that a replay, which skips the minutes between, does the same. */
  private boolean hasDrifted(ForecastCurve curve, ForecastTimes times, boolean whole) {
    if (times.issued() % Times.MARK != 0) {
      return false;
    }
    Long lastEdge = times.edges(times.issued(), times.nearEnd()).floor(times.nearEnd());
    ForecastPoint fresh = lastEdge == null ? null : curve.points().get(lastEdge);
    return fresh != null
        && points.stream()
            .filter(point -> point.at().equals(fresh.at()))
            .anyMatch(
                point ->
                    Math.abs(fresh.mean() - point.mean())
                        > DRIFT * point.mean() + (whole ? Math.sqrt(point.mean()) + 1 : 0));
  }
}
