package io.tidemark.engine.forecast;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;

/** An immutable list of points in a third of the memory. Each is unpacked when it is asked for. */
final class PackedPoints extends AbstractList<ForecastPoint> implements RandomAccess {
  private static final byte[][] NONE = {};

  private final List<Double> epsilons;
  private final byte[][] points;

  private PackedPoints(List<Double> epsilons, byte[][] points) {
    this.epsilons = epsilons;
    this.points = points;
  }

  static PackedPoints of(List<ForecastPoint> points, List<Double> epsilons) {
    return new PackedPoints(epsilons, NONE).sharing(points);
  }

  /**
   * Packs other points, which ascend in time as these do. Those that are in both lists share their
   * bytes.
   */
  PackedPoints sharing(List<ForecastPoint> others) {
    if (others instanceof PackedPoints already) {
      return already;
    }
    byte[][] packed = new byte[others.size()][];
    int own = 0;
    for (int index = 0; index < packed.length; index++) {
      ForecastPoint point = others.get(index);
      while (own < points.length && reader(own).whole() < point.at().toEpochMilli()) {
        own++;
      }
      byte[] bytes = pack(point);
      packed[index] =
          own < points.length && Arrays.equals(points[own], bytes) ? points[own] : bytes;
    }
    return new PackedPoints(epsilons, packed);
  }

  @Override
  public ForecastPoint get(int index) {
    BlockReader in = reader(index);
    ForecastPoint point = ForecastPoint.restore(Times.instant(in.whole()), epsilons, in);
    return in.hasMore() ? point.withTotals(in.optionalNumber(), in.optionalNumber()) : point;
  }

  @Override
  public int size() {
    return points.length;
  }

  private BlockReader reader(int index) {
    return new BlockReader(FarCurveCache.BLOCK, points[index]);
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
