package io.tidemark.web;

import io.tidemark.engine.settings.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** How values are written in the product's CSV files. */
public final class CsvCells {
  private static final int DECIMALS = 3;
  private static final MathContext SMALL = new MathContext(DECIMALS);

  private CsvCells() {}

  /** A spreadsheet would take a name that begins with some characters for a formula. */
  public static String text(String name) {
    return !name.isEmpty() && "=+-@\t\r".indexOf(name.charAt(0)) >= 0 ? "'" + name : name;
  }

  /** To three decimals, or three digits if that is finer. It is empty if it isn't finite. */
  public static String mean(double mean) {
    if (!Double.isFinite(mean)) {
      return "";
    }
    if (mean >= 0.1 && mean < 1e12) {
      // The usual case, without the cost of printing all the digits first.
      long thousandths = Math.round(mean * 1000);
      return BigDecimal.valueOf(thousandths, DECIMALS).stripTrailingZeros().toPlainString();
    }
    BigDecimal exact = BigDecimal.valueOf(mean);
    boolean small = mean < 0.1 && mean >= 1e-9;
    return (small ? exact.round(SMALL) : exact.setScale(DECIMALS, RoundingMode.HALF_UP))
        .stripTrailingZeros()
        .toPlainString();
  }

  public static String capacity(double capacity) {
    return capacity == (int) capacity
        ? Integer.toString((int) capacity)
        : Quantity.decimal(capacity).toPlainString();
  }
}
