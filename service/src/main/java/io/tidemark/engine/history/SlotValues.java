package io.tidemark.engine.history;

import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;

/** A number for each slot by its index on the grid, or NaN where nothing was written. */
public interface SlotValues extends LongToDoubleFunction {
  /** Those of the slots from one up to another. */
  default double[] between(long from, long until) {
    return LongStream.range(from, until).mapToDouble(this).toArray();
  }
}
