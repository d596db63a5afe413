package io.tidemark.finite.grid;

import io.tidemark.api.solve.Basis;
import java.util.List;
import java.util.function.LongFunction;

/**
 * Outage by the number of servers, where each point costs a run of the chain. Points are computed
 * when first needed, by halving, until the logarithm between them is a straight line in that of a
 * guide, which is cheap and has nearly the same shape. The halving doesn't depend on the questions,
 * and each point is held between its neighbours. So the same question always gets the same answer,
 * and more servers never raise the outage. Not thread-safe.
 */
final class OutageCurve {
  /** Smaller outages are taken as 0. */
  private static final double NEGLIGIBLE = 1e-14;

  /**
   * How far the logarithm may be off a straight line in the middle of a range. Its halves are then
   * four times as straight.
   */
  private static final double BEND = 0.12;

  private static final double MAX_LOG_DROP = 4;

  /** Below this outage, a range whose ends follow the guide alike is taken to do so in between. */
  private static final double TAIL = 0.05;

  /** The outage on both bases. */
  record OutagePoint(long servers, double time, double arrival) {
    double on(Basis basis) {
      return basis == Basis.TIME ? time : arrival;
    }
  }

  private final LongFunction<OutagePoint> solver;
  private final LongFunction<OutagePoint> guide;
  private final long[] landmarks;
  private final ServerRange all;

  /**
   * Computes nothing yet.
   *
   * @param guide never rises with the servers. Where it is flat, the line is drawn in the servers
   * @param landmarks where to split first, in that order. The last should be enough servers for any
   *     ε
   */
  OutageCurve(
      LongFunction<OutagePoint> solver, LongFunction<OutagePoint> guide, long... landmarks) {
    this.solver = solver;
    this.guide = guide;
    this.landmarks = landmarks;
    all = new ServerRange(new OutagePoint(0, 1, 1), new OutagePoint(Long.MAX_VALUE, 0, 0), false);
  }

  double outage(long servers, Basis basis) {
    ServerRange range = all;
    while (servers > range.low.servers() && servers < range.high.servers() && range.split()) {
      range = servers <= range.lower().high.servers() ? range.lower() : range.upper();
    }
    return range.at(servers, basis);
  }

  long capacity(double epsilon, Basis basis) {
    ServerRange range = all;
    while (range.split()) {
      range = range.lower().high.on(basis) < epsilon ? range.lower() : range.upper();
    }
    long tooFew = range.low.servers();
    long enough = range.high.servers();
    while (enough - tooFew > 1) {
      long middle = (tooFew + enough) >>> 1;
      if (range.at(middle, basis) < epsilon) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return enough;
  }

  private final class ServerRange {
    final OutagePoint low;
    final OutagePoint high;
    private final OutagePoint lowGuide;
    private final OutagePoint highGuide;
    private final boolean straight;
    private List<ServerRange> halves = List.of();

    ServerRange(OutagePoint low, OutagePoint high, boolean straight) {
      this.low = low;
      this.high = high;
      lowGuide = guide.apply(low.servers());
      highGuide = high.servers() == Long.MAX_VALUE ? high : guide.apply(high.servers());
      this.straight = straight || (followsGuide(Basis.TIME) && followsGuide(Basis.ARRIVAL));
    }

    ServerRange lower() {
      return halves.get(0);
    }

    ServerRange upper() {
      return halves.get(1);
    }

    /** Returns false if the range needs no more points. */
    boolean split() {
      if (!halves.isEmpty()) {
        return true;
      }
      if (straight
          || high.servers() - low.servers() <= 1
          || low.arrival() == 0
          || Math.max(drop(Basis.TIME), drop(Basis.ARRIVAL)) < BEND / 2) {
        return false;
      }
      OutagePoint solved = solver.apply(middle());
      OutagePoint point =
          new OutagePoint(solved.servers(), held(solved, Basis.TIME), held(solved, Basis.ARRIVAL));
      boolean fits = fits(point, Basis.TIME) && fits(point, Basis.ARRIVAL);
      halves = List.of(new ServerRange(low, point, fits), new ServerRange(point, high, fits));
      return true;
    }

    double at(long servers, Basis basis) {
      if (servers <= low.servers() || servers >= high.servers() || low.on(basis) == 0) {
        return servers >= high.servers() ? high.on(basis) : low.on(basis);
      }
      return Math.max(
          high.on(basis),
          low.on(basis)
              * Math.exp(-Math.max(Double.MIN_NORMAL, part(servers, basis)) * drop(basis)));
    }

    /** How far along the range a number of servers lies, as the guide measures it if it can. */
    private double part(long servers, Basis basis) {
      double whole = guideDrop(basis);
      return whole > BEND && Double.isFinite(whole)
          ? Math.log(lowGuide.on(basis) / guide.apply(servers).on(basis)) / whole
          : (double) (servers - low.servers()) / (double) (high.servers() - low.servers());
    }

    private double guideDrop(Basis basis) {
      return Math.log(lowGuide.on(basis) / highGuide.on(basis));
    }

    private boolean followsGuide(Basis basis) {
      return low.on(basis) < TAIL
          && drop(basis) < MAX_LOG_DROP
          && Math.abs(drop(basis) - guideDrop(basis)) < BEND;
    }

    private long middle() {
      for (long landmark : landmarks) {
        if (landmark > low.servers() && landmark < high.servers()) {
          return landmark;
        }
      }
      return low.servers()
          + Math.min(
              high.servers() == Long.MAX_VALUE ? 1 + low.servers() / 2 : Long.MAX_VALUE,
              (high.servers() - low.servers()) / 2);
    }

    private double held(OutagePoint point, Basis basis) {
      return Math.max(
          high.on(basis),
          Math.min(low.on(basis), point.on(basis) < NEGLIGIBLE ? 0 : point.on(basis)));
    }

    private double drop(Basis basis) {
      return low.on(basis) == high.on(basis) ? 0 : Math.log(low.on(basis) / high.on(basis));
    }

    private boolean fits(OutagePoint point, Basis basis) {
      double part = part(point.servers(), basis);
      return drop(basis) < MAX_LOG_DROP
          && (low.on(basis) == 0
              || Math.abs(Math.log(point.on(basis) / at(point.servers(), basis)))
                  < 4 * part * (1 - part) * BEND);
    }
  }
}
