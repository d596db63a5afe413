package io.tidemark.benchmarks;

import java.util.Locale;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.profile.Profiler;

/**
 * A comparison of two benchmark methods: the cost of the first over that of the second.
 *
 * @param name what {@code benchmarks/run} knows it by
 */
record Ratio(
    String name,
    String title,
    Class<?> benchmark,
    String first,
    String second,
    Goal goal,
    Cost cost) {
  Ratio(String name, String title, Class<?> benchmark, String first, String second, Goal goal) {
    this(name, title, benchmark, first, second, goal, Cost.TIME);
  }

  /** What is compared, with the name that its JMH profiler gives it. */
  enum Cost {
    TIME(CpuTime.class, CpuTime.LABEL, "ms"),
    BYTES(GCProfiler.class, "gc.alloc.rate.norm", "B");

    final Class<? extends Profiler> profiler;
    final String label;
    final String unit;

    Cost(Class<? extends Profiler> profiler, String label, String unit) {
      this.profiler = profiler;
      this.label = label;
      this.unit = unit;
    }
  }

  /** Where the ratio should lie. */
  record Goal(double limit, boolean isFloor) {
    static Goal atLeast(double limit) {
      return new Goal(limit, true);
    }

    static Goal atMost(double limit) {
      return new Goal(limit, false);
    }

    boolean isMetBy(double ratio) {
      return isFloor ? ratio >= limit : ratio <= limit;
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%s %.2f", isFloor ? "at least" : "at most", limit);
    }
  }
}
