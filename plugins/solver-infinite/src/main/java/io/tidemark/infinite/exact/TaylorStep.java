package io.tidemark.infinite.exact;

import java.util.Arrays;
import java.util.Optional;

/**
 * One step over a panel that isn't stiff, by the solution's Taylor series in time. The rates are
 * interpolated by a polynomial, so each term follows from the few before it, and nothing has to be
 * solved. It reaches several times as far as a collocation step.
 *
 * <p>Every number is an array over the phase at the start and the frequency. The inner loops run
 * along those arrays and allocate nothing, so the JIT compiler turns them into vector instructions.
 */
final class TaylorStep implements PanelStep {
  /** The terms may add up to e to this power, which costs as many digits. */
  static final double MAX_REACH = 8;

  private static final int MAX_TERMS = 80;

  private final TimePanel panel;
  private final RadauRule rule;
  private final int phases;
  private final double[] chances;
  private final ThinnedGenerator thinned;

  /** The entries of the matrix that arrivals add to. */
  private final int[] entries;

  /** For one point, by stage and entry: the rates times the panel's length. */
  private final double[][] real;

  private final double[][] imaginary;
  private double growth;
  private double spin;
  private int terms;

  private TaylorStep(TimePanel panel, RadauRule rule) {
    this.panel = panel;
    this.rule = rule;
    phases = panel.arrivals.phases;
    chances = panel.chances(rule);
    thinned = new ThinnedGenerator(panel.arrivals, ThinnedGenerator.DiagonalShift.MIDDLE);
    entries = panel.arrivals.arrivalEntries;
    real = new double[rule.stages][entries.length];
    imaginary = new double[rule.stages][entries.length];
  }

  /** The step that interpolates at this rule's nodes, if that meets the tolerance at the probes. */
  static Optional<PanelStep> of(
      TimePanel panel, RadauRule rule, FrequencyBand band, int[] probes, double tolerance) {
    TaylorStep step = new TaylorStep(panel, rule);
    double[] norms = new double[rule.stages];
    // The rule integrates the interpolation's error away, but for paths that change phase on the
    // way.
    double exposure =
        0.05 * (step.entries.length > step.phases ? 1 : Math.min(1, panel.switching()));
    for (int probe : probes) {
      step.interpolate(band, probe);
      if (exposure * step.errorAtStart(band, probe) > tolerance) {
        return Optional.empty();
      }
      for (int power = 0; power < norms.length; power++) {
        norms[power] = Math.max(norms[power], step.norm(power));
      }
    }
    norms[0] += 2 * panel.switching();
    step.terms = termsFor(norms, tolerance);
    return step.terms < MAX_TERMS ? Optional.of(step) : Optional.empty();
  }

  /**
   * By the series of the scalar equation with these norms, which bounds the matrix's term by term.
   */
  private static int termsFor(double[] norms, double tolerance) {
    double[] bounds = new double[MAX_TERMS + 1];
    bounds[0] = 1;
    double sum = 1;
    int last = 0;
    for (int term = 1; term <= MAX_TERMS && term <= last + norms.length; term++) {
      for (int power = 0; power < Math.min(term, norms.length); power++) {
        bounds[term] += norms[power] * bounds[term - 1 - power] / term;
      }
      sum += bounds[term];
      last = bounds[term] > tolerance / 20 ? term : last;
    }
    return sum * 1e-15 < Math.max(tolerance, 1e-14) ? last : MAX_TERMS;
  }

  @Override
  public double cost() {
    return (double) terms * phases * (phases * phases + 2.0 * entries.length * rule.stages)
        + 200.0 * rule.stages * (1 + panel.arrivals.kinds.size());
  }

  @Override
  public Propagators over(FrequencyBand band, ArrayPool pool) {
    int points = band.size();
    int length = phases * points;
    double[][] ratesReal = pool.take(rule.stages * entries.length, length);
    double[][] ratesImaginary = pool.take(ratesReal.length, length);
    double[][] exponents = pool.take(2, points);
    double[] growths = exponents[0];
    double[] spins = exponents[1];
    for (int point = 0; point < points; point++) {
      interpolate(band, point);
      growths[point] = growth;
      spins[point] = spin;
      for (int power = 0; power < rule.stages; power++) {
        for (int index = 0; index < entries.length; index++) {
          ratesReal[power * entries.length + index][point] = real[power][index];
          ratesImaginary[power * entries.length + index][point] = imaginary[power][index];
        }
      }
    }
    for (int row = 0; row < ratesReal.length; row++) {
      for (int start = 1; start < phases; start++) {
        System.arraycopy(ratesReal[row], 0, ratesReal[row], start * points, points);
        System.arraycopy(ratesImaginary[row], 0, ratesImaginary[row], start * points, points);
      }
    }
    double[][] sumReal = pool.take(phases, length);
    double[][] sumImaginary = pool.take(phases, length);
    sumSeries(pool, points, ratesReal, ratesImaginary, sumReal, sumImaginary);
    Propagators result = new Propagators(points, phases, pool);
    for (int point = 0; point < points; point++) {
      for (int entry = 0; entry < phases * phases; entry++) {
        result.matrices[point][2 * entry] =
            sumReal[entry % phases][entry / phases * points + point];
        result.matrices[point][2 * entry + 1] =
            sumImaginary[entry % phases][entry / phases * points + point];
      }
    }
    result.multiplyByExponentials(growths, spins);
    pool.release(exponents);
    pool.release(ratesReal);
    pool.release(ratesImaginary);
    pool.release(sumReal);
    pool.release(sumImaginary);
    return result;
  }

  /** (n + 1) · Y(n + 1) = Σ Y(n − k) · A(k), with the last few terms kept in a ring. */
  private void sumSeries(
      ArrayPool pool,
      int points,
      double[][] ratesReal,
      double[][] ratesImaginary,
      double[][] sumReal,
      double[][] sumImaginary) {
    int ring = rule.stages + 1;
    double[][] termReal = pool.take(ring * phases, phases * points);
    double[][] termImaginary = pool.take(ring * phases, phases * points);
    for (int phase = 0; phase < phases; phase++) {
      Arrays.fill(termReal[phase], phase * points, (phase + 1) * points, 1);
      Arrays.fill(sumReal[phase], phase * points, (phase + 1) * points, 1);
    }
    for (int term = 1; term <= terms; term++) {
      int next = term % ring * phases;
      int last = (term - 1) % ring * phases;
      for (int to = 0; to < phases; to++) {
        Arrays.fill(termReal[next + to], 0);
        Arrays.fill(termImaginary[next + to], 0);
        for (int from = 0; from < phases; from++) {
          double rate = panel.length * panel.arrivals.generator[from * phases + to];
          if (rate != 0) {
            addScaled(
                termReal[next + to],
                termImaginary[next + to],
                rate,
                termReal[last + from],
                termImaginary[last + from]);
          }
        }
      }
      for (int power = 0; power < Math.min(term, rule.stages); power++) {
        int earlier = (term - 1 - power) % ring * phases;
        for (int index = 0; index < entries.length; index++) {
          int from = earlier + entries[index] / phases;
          int to = next + entries[index] % phases;
          int rate = power * entries.length + index;
          addProduct(
              termReal[to],
              termImaginary[to],
              termReal[from],
              termImaginary[from],
              ratesReal[rate],
              ratesImaginary[rate]);
        }
      }
      for (int to = 0; to < phases; to++) {
        finishTerm(termReal[next + to], 1.0 / term, sumReal[to]);
        finishTerm(termImaginary[next + to], 1.0 / term, sumImaginary[to]);
      }
    }
    pool.release(termReal);
    pool.release(termImaginary);
  }

  private static void addScaled(
      double[] sumReal, double[] sumImaginary, double weight, double[] real, double[] imaginary) {
    for (int at = 0; at < sumReal.length; at++) {
      sumReal[at] += weight * real[at];
      sumImaginary[at] += weight * imaginary[at];
    }
  }

  private static void addProduct(
      double[] sumReal,
      double[] sumImaginary,
      double[] real,
      double[] imaginary,
      double[] otherReal,
      double[] otherImaginary) {
    for (int at = 0; at < sumReal.length; at++) {
      double x = real[at];
      double y = imaginary[at];
      double u = otherReal[at];
      double v = otherImaginary[at];
      sumReal[at] += x * u - y * v;
      sumImaginary[at] += x * v + y * u;
    }
  }

  private static void finishTerm(double[] term, double factor, double[] sum) {
    for (int at = 0; at < sum.length; at++) {
      double value = factor * term[at];
      term[at] = value;
      sum[at] += value;
    }
  }

  /**
   * Sets the rates at one point to the coefficients of their polynomials, by Newton's divided
   * differences.
   */
  private void interpolate(FrequencyBand band, int point) {
    growth = 0;
    spin = 0;
    for (int stage = 0; stage < rule.stages; stage++) {
      thinned.set(band, point, chances[stage]);
      growth += panel.length * rule.weights[stage] * thinned.shiftReal;
      spin += panel.length * rule.weights[stage] * thinned.shiftImaginary;
      for (int index = 0; index < entries.length; index++) {
        real[stage][index] = panel.length * thinned.real[entries[index]];
        imaginary[stage][index] = panel.length * thinned.imaginary[entries[index]];
      }
    }
    toCoefficients(real);
    toCoefficients(imaginary);
  }

  private void toCoefficients(double[][] values) {
    int last = rule.stages - 1;
    for (int order = 1; order <= last; order++) {
      for (int stage = last; stage >= order; stage--) {
        double scale = 1 / (rule.nodes[stage] - rule.nodes[stage - order]);
        for (int index = 0; index < entries.length; index++) {
          values[stage][index] = scale * (values[stage][index] - values[stage - 1][index]);
        }
      }
    }
    for (int node = last - 1; node >= 0; node--) {
      for (int power = node; power < last; power++) {
        for (int index = 0; index < entries.length; index++) {
          values[power][index] -= rule.nodes[node] * values[power + 1][index];
        }
      }
    }
  }

  /** The start is no node, so the interpolation is worst there. */
  private double errorAtStart(FrequencyBand band, int point) {
    thinned.set(band, point, panel.chance(0));
    double error = 0;
    for (int index = 0; index < entries.length; index++) {
      error =
          Math.max(
              error,
              Math.abs(real[0][index] - panel.length * thinned.real[entries[index]])
                  + Math.abs(
                      imaginary[0][index] - panel.length * thinned.imaginary[entries[index]]));
    }
    return error;
  }

  /** The largest sum of a row's moduli, in the coefficient of one power. */
  private double norm(int power) {
    double[] rows = new double[phases];
    double largest = 0;
    for (int index = 0; index < entries.length; index++) {
      int row = entries[index] / phases;
      rows[row] +=
          Math.sqrt(
              real[power][index] * real[power][index]
                  + imaginary[power][index] * imaginary[power][index]);
      largest = Math.max(largest, rows[row]);
    }
    return largest;
  }
}
