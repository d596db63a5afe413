package io.tidemark.fit.profile;

import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The usual arrival rate by weekday and cell. A holiday is like the quietest weekday. */
public final class Profile {
  private final PackedRates[] rates;
  private final int[] kinds;
  private final int quietest;
  private final double meanRate;

  Profile(float[][] rates, int[] kinds) {
    this.rates = Arrays.stream(rates).map(PackedRates::new).toArray(PackedRates[]::new);
    this.kinds = kinds;
    double[] totals = new double[rates.length];
    int least = 0;
    for (int weekday = 0; weekday < rates.length; weekday++) {
      for (int cell = 0; cell < rates[weekday].length; cell++) {
        totals[weekday] += this.rates[weekday].get(cell);
      }
      least = totals[weekday] < totals[least] ? weekday : least;
    }
    this.quietest = least;
    this.meanRate = Arrays.stream(totals).sum() / (rates.length * rates[0].length);
  }

  public static Profile read(DataInput in, int cells) throws IOException {
    float[][] rates = new float[LocalClock.WEEKDAYS][cells];
    int[] kinds = new int[LocalClock.WEEKDAYS];
    byte[] row = new byte[cells * Float.BYTES];
    for (int weekday = 0; weekday < rates.length; weekday++) {
      kinds[weekday] = in.readByte();
      in.readFully(row);
      ByteBuffer.wrap(row).asFloatBuffer().get(rates[weekday]);
    }
    return new Profile(rates, kinds);
  }

  /** The other if it is equal, so that one copy is kept. */
  public Profile sharedWith(Profile other) {
    return Arrays.equals(rates, other.rates) && Arrays.equals(kinds, other.kinds) ? other : this;
  }

  public void write(DataOutput out) throws IOException {
    for (int weekday = 0; weekday < rates.length; weekday++) {
      out.writeByte(kinds[weekday]);
      for (int cell = 0; cell < rates[weekday].cells(); cell++) {
        out.writeFloat(rates[weekday].get(cell));
      }
    }
  }

  /** Sessions per second, always above 0. */
  double rate(int dayType, int cell) {
    return rates[weekday(dayType)].get(cell);
  }

  public double meanRate() {
    return meanRate;
  }

  public double meanRate(int dayType, int firstCell, int cells) {
    return IntStream.range(firstCell, firstCell + cells)
            .mapToDouble(cell -> rate(dayType, cell))
            .sum()
        / cells;
  }

  /** The rate at a time, over that of the weekday that is busiest at the same time of day. */
  public double shareOfBusiest(LocalClock clock, long time) {
    int cell = clock.secondOfDay(time) / clock.cellSeconds();
    double busiest = Arrays.stream(rates).mapToDouble(day -> day.get(cell)).max().orElseThrow();
    return rate(clock.type(clock.day(time)), cell) / busiest;
  }

  /** Days of one kind are alike. */
  public int kind(int dayType) {
    return kinds[weekday(dayType)];
  }

  public int[] kinds() {
    return kinds.clone();
  }

  public ExpectedArrivals on(LocalClock clock) {
    return clock.expected(day -> rates[weekday(clock.type(day))]::get);
  }

  /** The weekday that stands for a type of day. */
  public int weekday(int dayType) {
    return dayType == LocalClock.HOLIDAY ? quietest : dayType;
  }
}
