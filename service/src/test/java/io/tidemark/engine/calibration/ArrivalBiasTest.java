package io.tidemark.engine.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tidemark.engine.load.Outcome;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model says that 5% of the arrivals meet a load that the clock sees 1% of the time. */
class ArrivalBiasTest {
  @ParameterizedTest
  @CsvSource({"1, 0", "2.26, 0.5", "5.21, 1", "20, 1"})
  void findsTheShareOfTheBiasThatIsReal(double arrivalsAtHighLoad, double share) {
    ArrivalBias bias = new ArrivalBias();
    for (int mark = 0; mark < 20_050; mark++) {
      boolean high = mark % 100 == 0;
      bias.add(
          Outcome.measured(Instant.EPOCH, high ? 30 : 10),
          new ArrivalBias.Arrivals(high ? arrivalsAtHighLoad : 1, 1, 1),
          20,
          0.05);
    }

    assertThat(bias.share()).isCloseTo(share, within(0.06));
  }

  @Test
  void sessionsThatEndWithinTheirSlotTeachNothing() {
    ArrivalBias bias = new ArrivalBias();
    for (int mark = 0; mark < 1000; mark++) {
      bias.add(Outcome.measured(Instant.EPOCH, 10), new ArrivalBias.Arrivals(5, 5, 0.1), 20, 0.05);
    }

    assertThat(bias.share()).isOne();
  }

  @Test
  void marginsThatWereTooNarrowForTheClockTooAreNoBias() {
    ArrivalBias bias = new ArrivalBias();
    for (int mark = 0; mark < 20_050; mark++) {
      bias.add(
          Outcome.measured(Instant.EPOCH, mark % 25 == 0 ? 30 : 10),
          new ArrivalBias.Arrivals(3, 2, 1),
          20,
          0.05);
    }

    assertThat(bias.share()).isCloseTo(0, within(0.06));
  }
}
