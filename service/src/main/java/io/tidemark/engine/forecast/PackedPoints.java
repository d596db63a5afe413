package io.tidemark.engine.forecast;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An immutable list of points in a third of the memory. Each is unpacked when it is asked for. */
final class PackedPoints extends AbstractList<ForecastPoint> implements RandomAccess {

  private final List<Double> epsilons;
  private final byte[][] points;

  /** Empty, or else the same points unpacked. */
  private final ForecastPoint[] unpacked;

  private PackedPoints(List<Double> epsilons, byte[][] points, ForecastPoint... unpacked) {
    this.epsilons = epsilons;
    this.points = points;
    this.unpacked = unpacked;
  }

  static PackedPoints of(List<ForecastPoint> points, List<Double> epsilons) {
    return points instanceof PackedPoints already
        ? new PackedPoints(epsilons, already.points)
        : new PackedPoints(
            epsilons, points.stream().map(PackedPoints::pack).toArray(byte[][]::new));
  }

  /** The same points, kept unpacked as well while a forecast is made from them. */
  PackedPoints unpacked() {
    return unpacked.length > 0
        ? this
        : new PackedPoints(epsilons, points, toArray(new ForecastPoint[0]));
  }

  /**
   * Packs other points, which ascend in time as these do. Those that were taken from these, while
   * they were {@link #unpacked}, share their bytes.
   */
  @SuppressWarnings("ReferenceEquality") // comparing them would cost as much as packing them
  PackedPoints sharing(List<ForecastPoint> others) {
    byte[][] packed = new byte[others.size()][];
    int own = 0;
    for (int index = 0; index < packed.length; index++) {
      ForecastPoint point = others.get(index);
      while (own < unpacked.length && unpacked[own].at().isBefore(point.at())) {
        own++;
      }
      packed[index] = own < unpacked.length && unpacked[own] == point ? points[own] : pack(point);
    }
    return new PackedPoints(epsilons, packed);
  }

  @Override
  public ForecastPoint get(int index) {
    if (unpacked.length > 0) {
      return unpacked[index];
    }
    BlockReader in = new BlockReader(FarCurveCache.BLOCK, points[index]);
    ForecastPoint point = ForecastPoint.restore(Times.instant(in.whole()), epsilons, in);
    return in.hasMore() ? point.withTotals(in.optionalNumber(), in.optionalNumber()) : point;
  }

  @Override
  public int size() {
    return points.length;
  }

  private static byte[] pack(ForecastPoint point) {
    BlockWriter out = new BlockWriter();
    out.whole(point.at().toEpochMilli());
    point.save(out);
    if (point.meanArrivals().isPresent() || point.meanCompletions().isPresent()) {
      out.optionalNumber(point.meanArrivals());
      out.optionalNumber(point.meanCompletions());
    }
    return out.toBytes();
  }
}
