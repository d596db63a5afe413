package io.tidemark.infinite.exact;

import java.util.IdentityHashMap;
import java.util.Optional;

/**
 * Solves v′ = v · D(1 + (z − 1) · chance) over a past, for a band of frequencies at one tilt.
 *
 * <p>A high load needs both many frequencies and short steps, about √load of each. But a short
 * interval brings few sessions, so its propagator changes slowly with the frequency and a dozen
 * points carry it. Stretches are multiplied pairwise, and interpolated to more points as they grow.
 * The cost is then about √load, and not its square.
 */
final class PropagatorSolver {
  /** Interpolating pays where it saves this share of the points. */
  private static final double SAVING = 0.3;

  private static final int MAX_HALVINGS = 80;

  private final double tilt;
  private final PrecisionBudget effort;
  private ArrayPool pool = new ArrayPool();
  private final IdentityHashMap<PanelTree, TiltedCountRange> spreads = new IdentityHashMap<>();

  PropagatorSolver(double tilt, PrecisionBudget effort) {
    this.tilt = tilt;
    this.effort = effort;
  }

  /** The tolerance is that of one step, relative to the propagator at frequency 0. */
  Propagators solve(PanelTree past, FrequencyBand band, double tolerance) {
    Propagators whole = over(past, band, tolerance, 0);
    // The next band has other sizes.
    pool = new ArrayPool();
    return whole;
  }

  private Propagators over(PanelTree past, FrequencyBand band, double tolerance, int halvings) {
    TiltedCountRange spread =
        halvings > 0 ? TiltedCountRange.of((TimePanel) past, tilt) : spread(past);
    double points =
        band.size() < 4
            ? band.size()
            : spread.pointsFor(band.halfWidth(), Math.max(1e-16, 1e-3 * tolerance));
    if (points > (1 - SAVING) * band.size()) {
      return inParts(past, band, tolerance, halvings);
    }
    FrequencyBand fewer = band.chebyshev((int) points);
    Propagators known = inParts(past, fewer, tolerance, halvings);
    effort.spend(points * band.size() * (4.0 * known.phases * known.phases + 10));
    return known.interpolate(fewer, band, spread.centre(), pool);
  }

  private Propagators inParts(PanelTree past, FrequencyBand band, double tolerance, int halvings) {
    if (past instanceof PanelTree.Join join) {
      return merged(over(join.older(), band, tolerance, 0), over(join.newer(), band, tolerance, 0));
    }
    if (past instanceof PanelTree.Repeat repeat) {
      double share = Math.max(1e-14, tolerance / (double) repeat.times());
      return repeat.power(over(repeat.period(), band, share, 0), this::product);
    }
    TimePanel panel = (TimePanel) past;
    StepSize size = new StepSize(panel, band, tolerance);
    Optional<PanelStep> step =
        halvings < MAX_HALVINGS
            ? size.step()
            : Optional.of(
                new CollocationStep(
                    panel,
                    RadauRule.of(RadauRule.MAX_STAGES),
                    ThinnedGenerator.DiagonalShift.MIDDLE));
    if (step.isPresent()) {
      // Choosing the step costs about as much as a few points.
      effort.spend((band.size() + 3) * step.get().cost());
      return step.get().over(band, pool);
    }
    effort.expect(
        size.minSteps()
            * Math.min(band.size(), 8)
            * CollocationStep.cost(panel.arrivals, RadauRule.MAX_STAGES)
            / 4);
    return merged(
        over(panel.olderHalf(), band, tolerance, halvings + 1),
        over(panel.newerHalf(), band, tolerance, halvings + 1));
  }

  private Propagators product(Propagators older, Propagators newer) {
    effort.spend(older.matrices.length * (8 * Math.pow(older.phases, 3) + 50));
    return older.then(newer, pool);
  }

  /** The product of two that aren't needed again. */
  private Propagators merged(Propagators older, Propagators newer) {
    Propagators product = product(older, newer);
    pool.release(older.matrices);
    pool.release(newer.matrices);
    return product;
  }

  private TiltedCountRange spread(PanelTree past) {
    TiltedCountRange known = spreads.get(past);
    if (known == null) {
      if (past instanceof PanelTree.Join join) {
        known = spread(join.older()).plus(spread(join.newer()));
      } else if (past instanceof PanelTree.Repeat repeat) {
        known = repeat.power(spread(repeat.period()), TiltedCountRange::plus);
      } else {
        known = TiltedCountRange.of((TimePanel) past, tilt);
      }
      spreads.put(past, known);
    }
    return known;
  }
}
