package io.tidemark.buffer.live;

import java.util.ArrayList;
import java.util.List;

/**
 * The backlog at a near lead, if traffic goes on varying as it has in the last hour. Packet traffic
 * varies over seconds and minutes in ways that a model of the calendar and a few phases misses, and
 * those variations are what fills a buffer. Later leads are left to the model, since the calendar
 * then matters more.
 *
 * <p>By Reich's formula the backlog is the most by which the arrivals of any span up to the lead
 * exceed its service. Its tail is approximated by that of the likeliest span. A span's arrivals are
 * regressed on the latest ones, with the covariance that the {@link VarianceTimeCurve} implies. The
 * error has the measured skew and a Student's tail, since an hour doesn't show the worst bursts.
 */
final class MeasuredBacklog {
  static final MeasuredBacklog NONE = new MeasuredBacklog(List.of());

  private static final double MAX_LEAD = 900;

  /** The history must be this many times the lead. */
  private static final int MIN_LEADS = 3;

  private static final double SPAN_RATIO = 1.5;

  /**
   * The degrees of freedom for traffic far burstier than Poisson's. Simulated long-range dependent
   * traffic is missed about as often as asked with these.
   */
  private static final double BURSTY_FREEDOM = 8;

  private static final double MAX_FREEDOM = 1000;
  private static final double MIN_SKEW = 1e-3;
  private static final double MAX_SKEW = 2;

  /** The law of what one span leaves, if the buffer could go below empty. */
  private record Span(double mean, double deviation, double skew, double freedom) {
    /** The standard normal value that has the same tail as a level. */
    double score(double level) {
      // Wilson and Hilferty's cube root takes out the skew, and Wallace's formula the heavy tail.
      double even =
          6 / skew * (Math.cbrt(1 + skew * (level - mean) / deviation / 2) - 1) + skew / 6;
      return Math.copySign(Math.sqrt((freedom - 0.5) * Math.log1p(even * even / freedom)), even);
    }
  }

  private final List<Span> spans;

  private MeasuredBacklog(List<Span> spans) {
    this.spans = spans;
  }

  /** Takes the backlog where the counts end, and the lead from there. */
  static MeasuredBacklog of(
      VarianceTimeCurve traffic, double backlog, double serviceRate, double lead) {
    if (lead <= 0 || lead > MAX_LEAD || traffic.history() < MIN_LEADS * lead) {
      return NONE;
    }
    List<Span> spans =
        new ArrayList<>(List.of(span(traffic, lead, lead, backlog - serviceRate * lead)));
    for (double seconds = lead; seconds > traffic.step(); ) {
      seconds = Math.max(traffic.step(), seconds / SPAN_RATIO);
      spans.add(span(traffic, lead, seconds, -serviceRate * seconds));
    }
    return new MeasuredBacklog(spans);
  }

  /** The chance of a backlog above a level. */
  double above(double level) {
    double least = Double.POSITIVE_INFINITY;
    for (Span span : spans) {
      least = Math.min(least, span.score(level));
    }
    return NormalTail.above(least);
  }

  /** The arrivals in the last seconds before the lead, plus a shift. */
  private static Span span(VarianceTimeCurve traffic, double lead, double seconds, double shift) {
    double ofLatest = traffic.variance(lead);
    double covariance =
        (traffic.variance(2 * lead)
                + traffic.variance(lead - seconds)
                - traffic.variance(2 * lead - seconds)
                - ofLatest)
            / 2;
    double slope = Math.max(0, Math.min(seconds / lead, covariance / ofLatest));
    double variance = traffic.variance(seconds);
    double usual = traffic.rate() * seconds;
    // The chance in counting has a light tail. Only what varies beyond it may have a heavy one.
    double bursty = Math.max(BURSTY_FREEDOM / MAX_FREEDOM, 1 - usual / variance);
    return new Span(
        shift + usual + slope * traffic.surplus(lead),
        Math.sqrt(Math.max(variance / 100, variance - slope * slope * ofLatest)),
        Math.max(MIN_SKEW, Math.min(MAX_SKEW, traffic.skew(seconds))),
        BURSTY_FREEDOM / bursty);
  }
}
