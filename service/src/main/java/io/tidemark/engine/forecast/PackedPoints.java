package io.tidemark.engine.forecast;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * An immutable list of points in a quarter of the memory, and in few objects for the collector to
 * trace. Each is unpacked when it is asked for.
 */
final class PackedPoints extends AbstractList<ForecastPoint> implements RandomAccess {
  private static final ForecastPoint[] NONE = {};

  private final List<Double> epsilons;
  private final byte[] own;

  /** The bytes of the list that some of the points were taken from. */
  private final byte[] shared;

  /** Where each point begins in the own bytes, or if negative, in the shared ones. */
  private final int[] starts;

  /** Empty, or else the same points unpacked. */
  private final ForecastPoint[] unpacked;

  private PackedPoints(
      List<Double> epsilons, byte[] own, byte[] shared, int[] starts, ForecastPoint[] unpacked) {
    this.epsilons = epsilons;
    this.own = own;
    this.shared = shared;
    this.starts = starts;
    this.unpacked = unpacked;
  }

  static PackedPoints of(List<ForecastPoint> points, List<Double> epsilons) {
    return points instanceof PackedPoints packed
        ? packed
        : new PackedPoints(epsilons, new byte[0], new byte[0], new int[0], NONE).sharing(points);
  }

  /** The same points, kept unpacked as well while a forecast is made from them. */
  PackedPoints unpacked() {
    return unpacked.length > 0 ? this : keeping(toArray(NONE));
  }

  /** The same points without their unpacked form. */
  PackedPoints packedOnly() {
    return keeping(NONE);
  }

  /**
   * Packs other points, which ascend in time as these do. Those that were taken from these, while
   * they were {@link #unpacked}, share their bytes.
   */
  @SuppressWarnings("ReferenceEquality") // comparing them would cost as much as packing them
  PackedPoints sharing(List<ForecastPoint> others) {
    BlockWriter out = new BlockWriter();
    int[] otherStarts = new int[others.size()];
    int known = 0;
    for (int index = 0; index < otherStarts.length; index++) {
      ForecastPoint point = others.get(index);
      while (known < unpacked.length && unpacked[known].at().isBefore(point.at())) {
        known++;
      }
      if (known < unpacked.length && unpacked[known] == point && starts[known] > 0) {
        otherStarts[index] = -starts[known];
      } else {
        otherStarts[index] = out.size();
        pack(point, out);
      }
    }
    return new PackedPoints(epsilons, out.toBytes(), own, otherStarts, NONE);
  }

  @Override
  public ForecastPoint get(int index) {
    if (unpacked.length > 0) {
      return unpacked[index];
    }
    BlockReader in = new BlockReader(FarCurveCache.BLOCK, starts[index] > 0 ? own : shared);
    in.moveTo(Math.abs(starts[index]));
    ForecastPoint point = ForecastPoint.restore(Times.instant(in.whole()), epsilons, in);
    return in.flag() ? point.withTotals(in.optionalNumber(), in.optionalNumber()) : point;
  }

  @Override
  public int size() {
    return starts.length;
  }

  private PackedPoints keeping(ForecastPoint[] points) {
    return new PackedPoints(epsilons, own, shared, starts, points);
  }

  private static void pack(ForecastPoint point, BlockWriter out) {
    out.whole(point.at().toEpochMilli());
    point.save(out);
    boolean totals = point.meanArrivals().isPresent() || point.meanCompletions().isPresent();
    out.flag(totals);
    if (totals) {
      out.optionalNumber(point.meanArrivals());
      out.optionalNumber(point.meanCompletions());
    }
  }
}
