package io.tidemark.fit.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PackedRatesTest {
  @Property(tries = 200, seed = "1")
  void keepsRatesExactlyAndRoundsThemLittle(@ForAll long seed) {
    Random random = new Random(seed);
    double least = Math.exp(random.nextDouble(-27, 10));
    double range = Math.log(250) * random.nextDouble();
    float[] rates = new float[48];
    for (int cell = 0; cell < rates.length; cell++) {
      rates[cell] = (float) (least * Math.exp(range * random.nextDouble()));
    }

    float[] rounded = rates.clone();
    PackedRates.round(rounded);

    PackedRates exact = new PackedRates(rates);
    PackedRates small = new PackedRates(rounded);
    assertThat(small.isRounded()).isTrue();
    for (int cell = 0; cell < rates.length; cell++) {
      assertThat(exact.get(cell)).isEqualTo(rates[cell]);
      assertThat(small.get(cell))
          .isEqualTo(rounded[cell])
          .isCloseTo(rates[cell], within(2e-4f * rates[cell]));
    }
  }
}
