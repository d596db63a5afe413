package io.tidemark.engine.calibration;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.List;

/** The mean and the peak load at each hour of the day, over the last weeks. It is immutable. */
final class HourlyLoads {
  private static final int HOURS = 24;

  static final HourlyLoads NONE =
      new HourlyLoads(new float[HOURS], new float[HOURS], new float[HOURS], 0, 0);

  /** A new load counts as at least one in this many: a week's marks in one hour of the day. */
  private static final float MAX_MARKS = 7 * Times.HOUR / Times.MARK;

  /** In a mean, no one load counts as more than this many times the hour's mean. */
  private static final double MAX_RATIO = 2;

  /** A peak falls halfway to the mean in this many marks of its hour, which take four weeks. */
  private static final double PEAK_HALF_LIFE = 28.0 * Times.HOUR / Times.MARK;

  private static final double RECENT_HALF_LIFE = (double) Times.DAY / Times.MARK;

  /** The hours, up to the present one, whose peaks may already hold a surge that is under way. */
  private static final int SURGE_HOURS = 4;

  private final float[] means;
  private final float[] peaks;
  private final float[] marks;

  /** The mean of the last day's loads, and of what was usual at their times. */
  private final float recent;

  private final float recentUsual;

  private HourlyLoads(
      float[] means, float[] peaks, float[] marks, float recent, float recentUsual) {
    this.means = means;
    this.peaks = peaks;
    this.marks = marks;
    this.recent = recent;
    this.recentUsual = recentUsual;
  }

  /** With the load at one more mark. */
  HourlyLoads with(long mark, double load) {
    int hour = hourOf(mark);
    double usual = marks[hour] == 0 ? load : meanAt(mark);
    double seen = 0;
    for (float each : marks) {
      seen += each;
    }
    double share = Math.max(1 / (seen + 1), 1 - Math.pow(0.5, 1 / RECENT_HALF_LIFE));
    HourlyLoads next =
        new HourlyLoads(
            means.clone(),
            peaks.clone(),
            marks.clone(),
            (float) (recent + share * (load - recent)),
            (float) (recentUsual + share * (usual - recentUsual)));
    double bounded = marks[hour] == 0 ? load : Math.min(load, MAX_RATIO * (means[hour] + 1));
    next.marks[hour] = Math.min(MAX_MARKS, marks[hour] + 1);
    next.means[hour] += (float) ((bounded - means[hour]) / next.marks[hour]);
    double excess = (peaks[hour] - next.means[hour]) * Math.pow(0.5, 1 / PEAK_HALF_LIFE);
    next.peaks[hour] = (float) Math.max(load, next.means[hour] + Math.max(0, excess));
    return next;
  }

  /** The usual load at a time, or NaN if that time of day was never seen. */
  double meanAt(long time) {
    return interpolate(means, time);
  }

  /** The same for the highest load. */
  double peakAt(long time) {
    return interpolate(peaks, time);
  }

  /** Whether a load lies far above the peak of every hour but the last few. */
  boolean isUnprecedented(long now, double load) {
    int present = hourOf(now);
    double highest = 0;
    for (int ahead = 1; ahead <= HOURS - SURGE_HOURS; ahead++) {
      highest = Math.max(highest, peaks[(present + ahead) % HOURS]);
    }
    return highest > 0 && load > highest + SimpleForecasts.scale(highest);
  }

  /**
   * How many times the usual load there is.
   *
   * @param presentShare the say of the present load, against that of the last day
   */
  double level(long now, double present, double presentShare) {
    return (recent + presentShare * (present - recent) + 1)
        / (recentUsual + presentShare * (meanAt(now) - recentUsual) + 1);
  }

  void save(BlockWriter out) {
    List.of(means, peaks, marks).forEach(hourly -> FloatCoding.write(out, hourly));
    out.number(recent);
    out.number(recentUsual);
  }

  static HourlyLoads restore(BlockReader in) {
    return new HourlyLoads(
        FloatCoding.read(in, new float[HOURS]),
        FloatCoding.read(in, new float[HOURS]),
        FloatCoding.read(in, new float[HOURS]),
        (float) in.number(),
        (float) in.number());
  }

  private double interpolate(float[] hourly, long time) {
    double position = (double) Math.floorMod(time - Times.HOUR / 2, Times.DAY) / Times.HOUR;
    int before = (int) position;
    int after = (before + 1) % HOURS;
    if (marks[before] == 0 || marks[after] == 0) {
      return marks[before] + marks[after] == 0 ? Double.NaN : hourly[before] + hourly[after];
    }
    return hourly[before] + (position - before) * (hourly[after] - hourly[before]);
  }

  private static int hourOf(long time) {
    return Math.floorMod(Math.floorDiv(time, Times.HOUR), HOURS);
  }
}
