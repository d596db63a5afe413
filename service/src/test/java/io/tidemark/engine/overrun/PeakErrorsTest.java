package io.tidemark.engine.overrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tidemark.engine.time.Times;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PeakErrorsTest {
  @Test
  void learnsTheLawOfThePeaks() {
    // Logistic around -1 with a scale of 0.2, which is above -0.561 a tenth of the time.
    Random random = new Random(1);
    PeakErrors errors = PeakErrors.NONE;
    for (int peak = 0; peak < 5000; peak++) {
      errors = errors.plus(-1 + 0.2 * Math.log(1 / random.nextDouble() - 1), 1, 1);
    }
    assertThat(errors.chanceAbove(-1)).isCloseTo(0.5, within(0.02));
    assertThat(errors.chanceAbove(-0.561)).isCloseTo(0.1, within(0.01));
  }

  @Test
  void countsOnlyWithARecordAndFarAhead() {
    assertThat(PeakErrors.NONE.weight(Times.DAY)).isZero();
    PeakErrors fortnight = new PeakErrors(14, 0, 1);
    assertThat(fortnight.weight(Times.DAY)).isBetween(0.5, 0.6);
    assertThat(fortnight.weight(15 * Times.MINUTE)).isLessThan(0.1);
  }
}
