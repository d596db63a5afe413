package io.tidemark.infinite.live;

import io.tidemark.api.solve.Basis;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A part's P(N > level) on both bases, from a Fourier series of as few harmonics as will do. Where
 * the lowest levels hold finer detail than the rest, a finer series for them is computed on demand.
 */
final class ComponentTails {
  /** Each divides the taper's table, and so does its three quarters. */
  private static final int[] HARMONICS = {16, 32, 64, 128, 256};

  /** A series whose terms have fallen to this needs no more. */
  private static final double NEGLIGIBLE_HARMONIC = 2e-5;

  private static final double MAX_NEGLIGIBLE_HARMONIC = 1e-3;

  /** Two series agree if they differ by this share of the level, or of the tail. */
  private static final double AGREEMENT = 0.01;

  /** Nobody provisions for an outage above this, so there the series may differ by more. */
  private static final double BULK = 0.2;

  private static final double BULK_LEEWAY = 4;

  /**
   * The finer series is damped by e to this power over its period, which hides the levels above.
   */
  private static final double DAMPING = 9;

  private final MixtureComponent part;
  private final TailBounds envelope;
  private final double top;
  private double spacing;

  /** From the lowest level on, for the two bases in turn. */
  private double[] values = new double[0];

  /** Below this level the finer series is used. */
  private double trustedFrom;

  private @Nullable ComponentTails closer;

  ComponentTails(MixtureComponent part) {
    this.part = part;
    envelope = new TailBounds(part);
    top = envelope.highest;
    invert(envelope.tilt, envelope.period, 0.2);
  }

  private ComponentTails(ComponentTails wider) {
    part = wider.part;
    envelope = wider.envelope;
    top = wider.trustedFrom;
    double period = 2.2 * (top - envelope.lowest);
    invert(-DAMPING / period, period, 0.45);
  }

  /** Gives the levels near which the tail changes. */
  void landmarks(DoubleConsumer levels) {
    levels.accept(envelope.lowest);
    levels.accept(top + 1);
    for (PhaseAtLead phase : part.newSessions.phases()) {
      levels.accept(part.survivors.mean() + phase.mean());
    }
  }

  double at(double level, Basis basis) {
    if (level <= envelope.lowest || level > top) {
      return level > top ? 0 : 1;
    }
    if (level < trustedFrom) {
      if (closer == null) {
        closer = new ComponentTails(this);
      }
      return closer.at(level, basis);
    }
    double position = (level - envelope.lowest) / spacing;
    int point = (int) position;
    double t = position - point;
    int at = 2 * point + (basis == Basis.TIME ? 0 : 1);
    double here = values[at];
    double next = values[at + 2];
    double before = point > 0 ? values[at - 2] : 1;
    double after = values[at + 4];
    double cubic =
        here
            + t * (next - here)
            + t
                * (t - 1)
                / 6
                * ((2 - t) * (before - 2 * here + next) + (1 + t) * (here - 2 * next + after));
    return cubic > here ? here : cubic < next ? next : cubic;
  }

  /** Adds harmonics until all levels but the lowest share of them are known well enough. */
  private void invert(double tilt, double period, double lowShare) {
    double lowest = envelope.lowest;
    double allowed = lowest + lowShare * (top - lowest);
    trustedFrom = lowest;
    TailSpectrum spectrum = new TailSpectrum(part, lowest, tilt, period);
    for (int harmonics : HARMONICS) {
      if (period <= 2 * harmonics) {
        // There are no higher frequencies on whole numbers, so this series is exact.
        spectrum = new TailSpectrum(part, lowest, tilt, 2 * harmonics);
        spectrum.extendTo(harmonics + 1);
        sample(spectrum, 2 * harmonics, 0);
        return;
      }
      spectrum.extendTo(harmonics);
      double remainder = spectrum.remainder();
      // An unlikely part needs fewer digits of its own tail.
      if (remainder < Math.min(MAX_NEGLIGIBLE_HARMONIC, NEGLIGIBLE_HARMONIC / part.probability())) {
        sample(spectrum, 4 * harmonics, 0);
        trustedFrom = lowest;
        return;
      }
      if (harmonics > HARMONICS[0]) {
        sample(spectrum, 4 * harmonics, harmonics);
        double agreed = agreedFrom(spectrum.tails(4 * harmonics, harmonics * 3 / 4));
        if (agreed <= allowed || harmonics == HARMONICS[HARMONICS.length - 1]) {
          double from = Math.min(agreed, allowed);
          trustedFrom = from - lowest > Math.max(1, AGREEMENT / 2 * from) ? from : lowest;
          return;
        }
      }
    }
  }

  private void sample(TailSpectrum spectrum, int points, int fadeBy) {
    spacing = spectrum.period / points;
    int last = Math.min(points - 1, (int) ((top - envelope.lowest) / spacing) + 2);
    values = Arrays.copyOf(spectrum.tails(points, fadeBy), 2 * last + 6);
    for (int at = 2 * last + 1; at >= 0; at--) {
      double value = values[at] < 1 ? values[at] : 1;
      if (fadeBy > 0 && value < 0.02) {
        // Fading blurs a sharp upper edge, which Chernoff's bound knows closely.
        value = Math.min(value, envelope.bound(envelope.lowest + (at >> 1) * spacing));
      }
      values[at] = at < 2 * last && value < values[at + 2] ? values[at + 2] : Math.max(0, value);
    }
    Arrays.fill(values, 2 * last + 2, values.length, 0);
  }

  /** The level from which on a coarser series agrees with the values. */
  private double agreedFrom(double[] coarser) {
    for (int at = 2 * (int) ((top - envelope.lowest) / spacing) + 1; at >= 0; at--) {
      double level = envelope.lowest + (at >> 1) * spacing;
      double leeway = part.probability() * values[at] > BULK ? BULK_LEEWAY : 1;
      double shift = Math.max(0.3, leeway * AGREEMENT * level) / spacing;
      double slack = AGREEMENT * values[at] + 3e-7 / part.probability();
      if (coarser[at] > shifted(at, -shift) + slack || coarser[at] < shifted(at, shift) - slack) {
        return level + spacing;
      }
    }
    return envelope.lowest;
  }

  private double shifted(int at, double points) {
    double position = (at >> 1) + points;
    int point = (int) position;
    if (position < 0 || 2 * point + 3 >= values.length) {
      return position < 0 ? 1 : 0;
    }
    double here = values[2 * point + (at & 1)];
    return here + (position - point) * (values[2 * point + 2 + (at & 1)] - here);
  }
}
