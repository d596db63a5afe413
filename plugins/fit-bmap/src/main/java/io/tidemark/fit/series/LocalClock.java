package io.tidemark.fit.series;

import io.tidemark.api.fit.FitSettings;
import java.time.Instant;
import java.time.LocalDate;
import java.time.zone.ZoneOffsetTransition;
import java.util.function.IntToDoubleFunction;

/**
 * Maps epoch seconds to a stream's local days, and to the cells of about five minutes into which
 * its windows are cut. It remembers the zone's current offset, so each thread needs its own.
 */
public final class LocalClock {
  public static final int DAY = 86_400;
  public static final int WEEKDAYS = 7;

  /** The type of day that follows Monday (0) to Sunday (6). */
  public static final int HOLIDAY = 7;

  private static final int MIN_CELL = 300;

  private final FitSettings settings;
  private final int window;
  private final int cell;
  private int offset;
  private long offsetFrom = Long.MAX_VALUE;
  private long offsetUntil;
  private long latestDay;
  private long typedDay = Long.MIN_VALUE;
  private int type;

  /** Takes the part of a stretch of time that lies in one cell. */
  public interface Pieces {
    void accept(long day, int cell, long seconds);
  }

  /** A rate per second, by local day since the epoch and cell. */
  public interface Rates {
    IntToDoubleFunction on(long day);
  }

  public LocalClock(FitSettings settings) {
    this.settings = settings;
    this.window = (int) settings.window().toSeconds();
    int parts = Math.max(1, window / MIN_CELL);
    while (window % parts != 0) {
      parts--;
    }
    this.cell = window / parts;
  }

  public int windowSeconds() {
    return window;
  }

  public int cellSeconds() {
    return cell;
  }

  public int windows() {
    return DAY / window;
  }

  public int cells() {
    return DAY / cell;
  }

  public long day(long time) {
    long local = local(time);
    if (local < latestDay * DAY || local >= (latestDay + 1) * DAY) {
      latestDay = Math.floorDiv(local, DAY);
    }
    return latestDay;
  }

  public int secondOfDay(long time) {
    return (int) (local(time) - day(time) * DAY);
  }

  public int window(long time) {
    return secondOfDay(time) / window;
  }

  /** The first start of a window after this time. */
  public long nextWindow(long time) {
    return Math.min(time + window - secondOfDay(time) % window, offsetUntil);
  }

  /** The weekday, or {@link #HOLIDAY}. */
  public int type(long day) {
    if (day != typedDay) {
      LocalDate date = LocalDate.ofEpochDay(day);
      type = settings.holidays().contains(date) ? HOLIDAY : date.getDayOfWeek().getValue() - 1;
      typedDay = day;
    }
    return type;
  }

  public void split(long from, long to, Pieces pieces) {
    for (long time = from; time < to; ) {
      int second = secondOfDay(time);
      long end = Math.min(Math.min(to, offsetUntil), time + cell - second % cell);
      pieces.accept(day(time), second / cell, end - time);
      time = end;
    }
  }

  /** The arrivals that these rates add up to. */
  public ExpectedArrivals expected(Rates rates) {
    return (start, step, count) -> integrate(start, step, count, rates);
  }

  /** Every forecast reads a thousand cells, so this looks up each day only once. */
  private double[] integrate(long start, long step, int count, Rates rates) {
    double[] sums = new double[count];
    long time = start;
    long stepEnd = start + step;
    for (int done = 0; done < count; ) {
      long day = day(time);
      IntToDoubleFunction ofCell = rates.on(day);
      long midnight = day * DAY - offset;
      long dayEnd = Math.min(offsetUntil, midnight + DAY);
      for (int index = (int) (time - midnight) / cell; time < dayEnd && done < count; index++) {
        double rate = ofCell.applyAsDouble(index);
        long cellEnd = Math.min(dayEnd, midnight + (index + 1L) * cell);
        for (; stepEnd <= cellEnd && done < count; time = stepEnd, stepEnd += step) {
          sums[done++] += rate * (double) (stepEnd - time);
        }
        if (done < count) {
          sums[done] += rate * (double) (cellEnd - time);
          time = cellEnd;
        }
      }
    }
    return sums;
  }

  private long local(long time) {
    if (time < offsetFrom || time >= offsetUntil) {
      var rules = settings.zone().getRules();
      Instant instant = Instant.ofEpochSecond(time);
      ZoneOffsetTransition last = rules.previousTransition(instant.plusSeconds(1));
      ZoneOffsetTransition next = rules.nextTransition(instant);
      offset = rules.getOffset(instant).getTotalSeconds();
      offsetFrom = last == null ? Long.MIN_VALUE : last.toEpochSecond();
      offsetUntil = next == null ? Long.MAX_VALUE : next.toEpochSecond();
    }
    return time + offset;
  }
}
