package io.tidemark.infinite.live;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Fourier series of a part's tails, tilted, over one period that begins at an origin. The tail
 * has the generating function V(z) / (z − 1).
 */
final class TailSpectrum {
  private static final Map<Integer, DoubleFFT_1D> TRANSFORMS = new ConcurrentHashMap<>();
  private static final int TAPER_STEPS = 768;
  private static final double[] TAPER = taper();

  final double period;

  private final MixtureComponent part;
  private final double origin;
  private final double tilt;
  private double logScale;

  /** For each harmonic: the time basis's coefficient and then the arrival basis's. */
  private double[] coefficients = new double[0];

  TailSpectrum(MixtureComponent part, double origin, double tilt, double period) {
    this.part = part;
    this.origin = origin;
    this.tilt = tilt;
    this.period = period;
  }

  int harmonics() {
    return coefficients.length / 4;
  }

  void extendTo(int harmonics) {
    int known = harmonics();
    EvaluationPoints points = EvaluationPoints.circle(tilt, period, known, harmonics);
    MixtureComponent.BasisValues values = part.at(points, origin);
    logScale = known == 0 ? values.logScale[0] : logScale;
    coefficients = Arrays.copyOf(coefficients, 4 * harmonics);
    for (int index = 0; index < points.size(); index++) {
      double scale = QuickMath.exp(values.logScale[index] - logScale) / period;
      double x = scale * points.inverseExcess.real[index];
      double y = scale * points.inverseExcess.imaginary[index];
      int at = 4 * (known + index);
      coefficients[at] = x * values.time.real[index] - y * values.time.imaginary[index];
      coefficients[at + 1] = y * values.time.real[index] + x * values.time.imaginary[index];
      coefficients[at + 2] = x * values.arrival.real[index] - y * values.arrival.imaginary[index];
      coefficients[at + 3] = y * values.arrival.real[index] + x * values.arrival.imaginary[index];
    }
  }

  /** The size of the last few coefficients, as a share of the first. */
  double remainder() {
    double largest = 0;
    for (int at = coefficients.length - 8; at < coefficients.length; at++) {
      largest = Math.max(largest, Math.abs(coefficients[at]) / Math.abs(coefficients[at & 2]));
    }
    return largest;
  }

  /**
   * The tails at evenly spaced levels from the origin on, for the two bases in turn.
   *
   * @param points a power of two, at least twice the highest harmonic
   * @param fadeBy the harmonic by which the series is tapered; 0 to take it as it is
   */
  double[] tails(int points, int fadeBy) {
    double[] values = new double[2 * points];
    for (int harmonic = 0; harmonic < (fadeBy > 0 ? fadeBy : harmonics()); harmonic++) {
      double weight = fadeBy > 0 ? TAPER[harmonic * TAPER_STEPS / fadeBy] : 1;
      weight = harmonic == 0 || 2 * harmonic == points ? weight / 2 : weight;
      // Both tails are real, so one complex transform carries them as its two parts.
      int at = 4 * harmonic;
      int mirror = 2 * ((points - harmonic) & (points - 1));
      values[2 * harmonic] += weight * (coefficients[at] - coefficients[at + 3]);
      values[2 * harmonic + 1] += weight * (coefficients[at + 1] + coefficients[at + 2]);
      values[mirror] += weight * (coefficients[at] + coefficients[at + 3]);
      values[mirror + 1] += weight * (coefficients[at + 2] - coefficients[at + 1]);
    }
    TRANSFORMS.computeIfAbsent(points, size -> new DoubleFFT_1D(size)).complexForward(values);
    double factor = Math.exp(logScale);
    double decay = Math.exp(-tilt * period / points);
    double wrapped = 1 / QuickMath.expm1(tilt * period);
    for (int at = 0; at < values.length; at += 2) {
      values[at] = factor * values[at] - wrapped;
      values[at + 1] = factor * values[at + 1] - wrapped;
      factor *= decay;
    }
    return values;
  }

  /** A smooth step from 1 to 0, so that a sharp edge disturbs only the levels near it. */
  private static double[] taper() {
    double edge = Erf.erf(3.1);
    return IntStream.range(0, TAPER_STEPS)
        .mapToDouble(step -> (1 - Erf.erf(6.2 * step / TAPER_STEPS - 3.1) / edge) / 2)
        .toArray();
  }
}
