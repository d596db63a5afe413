package io.tidemark.fit.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NegativeBinomialTest {
  @ParameterizedTest
  @CsvSource({"1, 0", "4, 9", "5, 3", "6, 40", "3000, 9100"})
  void bothFormsAreTheTextbooksLaw(int shape, int count) {
    double mean = 3.0 * shape;
    double expected =
        new PascalDistribution(shape, 0.25).logProbability(count) + Gamma.logGamma(count + 1.0);
    NegativeBinomial law = new NegativeBinomial(4);

    assertThat(law.logLikelihood(count, mean)).isCloseTo(expected, within(1e-5));
    assertThat(law.logLikelihood(count, mean, Math.log(mean))).isCloseTo(expected, within(1e-5));
  }
}
