package io.tidemark.infinite.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;

class QuickMathTest {
  @Property(tries = 2000, seed = "1")
  void expAndLogAgreeWithTheLibrary(
      @ForAll @DoubleRange(min = -699, max = 699) @Scale(6) double x) {
    assertThat(QuickMath.exp(x)).isCloseTo(Math.exp(x), withinPercentage(1e-10));
    assertThat(QuickMath.log(Math.exp(x))).isCloseTo(x, within(1e-12));
  }

  @Test
  void expEndsInZeroAndInfinity() {
    assertThat(QuickMath.exp(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(QuickMath.exp(0)).isEqualTo(1);
    assertThat(QuickMath.exp(800)).isInfinite();
  }
}
