package io.tidemark.fit.bursts;

import io.tidemark.fit.math.NegativeBinomial;
import java.util.Arrays;
import java.util.List;

/** Counts as a hidden Markov chain of phases sees them: its filter, and one round of EM. */
final class ForwardBackward {
  /** The steps of evidence that a regime borrows from the others, which also keeps it above 0. */
  private static final double BORROWED_STEPS = 2;

  /** No single count rules a phase out entirely, so one outlier can't take over the fit. */
  private static final double MIN_LIKELIHOOD = 1e-30;

  private static final double MIN_UNLOGGED = 1e-200;

  private final double[] arrivals;
  private final double[] usual;
  private final int[] groups;
  private final List<BurstParameters> regimes;
  private final int phases;

  /** These two are by step and then by phase. */
  private final double[] likelihoods;

  private final double[] filtered;
  private double logLikelihood;

  /** A factor of the likelihood that isn't in its logarithm yet. */
  private double unlogged = 1;

  /**
   * Filters the counts.
   *
   * @param usual what the profile expects of each, or 0 where it is unknown
   * @param groups the index of each one's regime
   */
  ForwardBackward(double[] arrivals, double[] usual, int[] groups, List<BurstParameters> regimes) {
    this.arrivals = arrivals;
    this.usual = usual;
    this.groups = groups;
    this.regimes = regimes;
    this.phases = regimes.get(0).phases();
    this.likelihoods = new double[arrivals.length * phases];
    this.filtered = new double[arrivals.length * phases];
    NegativeBinomial[][] laws =
        regimes.stream()
            .map(
                regime ->
                    Arrays.stream(regime.dispersions())
                        .mapToObj(NegativeBinomial::new)
                        .toArray(NegativeBinomial[]::new))
            .toArray(NegativeBinomial[][]::new);
    double[][] logLevels =
        regimes.stream()
            .map(regime -> Arrays.stream(regime.levels()).map(Math::log).toArray())
            .toArray(double[][]::new);
    double[] chances = regimes.get(groups[0]).shares();
    double[] weights = new double[phases];
    for (int step = 0; step < arrivals.length; step++) {
      filter(step, laws[groups[step]], logLevels[groups[step]], chances, weights);
    }
  }

  double logLikelihood() {
    return logLikelihood + Math.log(unlogged);
  }

  /** The phase probabilities during a step, given the counts up to it. */
  double[] filtered(int step) {
    return Arrays.copyOfRange(filtered, step * phases, (step + 1) * phases);
  }

  /**
   * One round of EM. Levels and dispersions are matched by their moments, since it is the variance
   * that sets a capacity.
   *
   * @param levels receives each step's expected level, given all the counts
   */
  List<BurstParameters> improved(double[] levels) {
    SufficientStatistics[] tallies =
        regimes.stream()
            .map(regime -> new SufficientStatistics(phases))
            .toArray(SufficientStatistics[]::new);
    double[] later = new double[phases];
    double[] ahead = new double[phases];
    Arrays.fill(later, 1);
    for (int step = arrivals.length - 1; step >= 0; step--) {
      levels[step] = smooth(step, later, ahead, tallies[groups[step]]);
    }
    SufficientStatistics all = new SufficientStatistics(phases);
    for (SufficientStatistics tally : tallies) {
      for (int phase = 0; phase < phases; phase++) {
        all.add(phase, 1, tally);
      }
    }
    return Arrays.stream(tallies).map(tally -> tally.regime(all)).toList();
  }

  /**
   * Tallies a step and gives its expected level.
   *
   * @param later by phase, the likelihood of the counts after it. It is moved one step back
   * @param ahead room to work in
   */
  private double smooth(int step, double[] later, double[] ahead, SufficientStatistics tally) {
    BurstParameters regime = regimes.get(groups[step]);
    boolean known = usual[step] > 0;
    int row = step * phases;
    double level = 0;
    for (int phase = 0; phase < phases; phase++) {
      double chance = filtered[row + phase] * later[phase];
      level += chance * regime.levels()[phase];
      if (known) {
        tally.add(phase, chance, arrivals[step], usual[step], regime.levels()[phase]);
      }
      ahead[phase] = likelihoods[row + phase] * later[phase];
    }
    for (int from = 0; from < phases && step > 0; from++) {
      double[] transitions = regime.transitions()[from];
      double[] moves = tally.moves[from];
      double before = known ? filtered[row - phases + from] : 0;
      double sum = 0;
      for (int to = 0; to < phases; to++) {
        double onward = transitions[to] * ahead[to];
        sum += onward;
        moves[to] += before * onward;
      }
      later[from] = sum;
    }
    return level;
  }

  /**
   * Takes in a step's count.
   *
   * @param chances of the phases, which are moved one step on
   * @param next room to work in
   */
  private void filter(
      int step, NegativeBinomial[] laws, double[] logLevels, double[] chances, double[] next) {
    BurstParameters regime = regimes.get(groups[step]);
    regime.advance(chances, next);
    int row = step * phases;
    double best = Double.NEGATIVE_INFINITY;
    double logUsual = Math.log(usual[step]);
    for (int phase = 0; phase < phases; phase++) {
      double weight =
          usual[step] == 0
              ? 0
              : laws[phase].logLikelihood(
                  arrivals[step],
                  usual[step] * regime.levels()[phase],
                  logUsual + logLevels[phase]);
      likelihoods[row + phase] = weight;
      best = weight > best ? weight : best;
    }
    double total = 0;
    for (int phase = 0; phase < phases; phase++) {
      double weight = likelihoods[row + phase];
      likelihoods[row + phase] = weight == best ? 1 : Math.exp(weight - best) + MIN_LIKELIHOOD;
      total += likelihoods[row + phase] * next[phase];
    }
    double scale = 1 / total;
    for (int phase = 0; phase < phases; phase++) {
      likelihoods[row + phase] *= scale;
      chances[phase] = next[phase] * likelihoods[row + phase];
      filtered[row + phase] = chances[phase];
    }
    logLikelihood += best;
    unlogged *= total;
    if (unlogged < MIN_UNLOGGED) {
      logLikelihood += Math.log(unlogged);
      unlogged = 1;
    }
  }

  /** What the steps of one regime add up to, by phase. */
  private static final class SufficientStatistics {
    private final double[] steps;
    private final double[] arrived;
    private final double[] usual;
    private final double[] squares;
    private final double[] expected;
    private final double[][] moves;

    SufficientStatistics(int phases) {
      steps = new double[phases];
      arrived = new double[phases];
      usual = new double[phases];
      squares = new double[phases];
      expected = new double[phases];
      moves = new double[phases][phases];
    }

    void add(int phase, double chance, double count, double profile, double level) {
      double error = count - profile * level;
      steps[phase] += chance;
      arrived[phase] += chance * count;
      usual[phase] += chance * profile;
      squares[phase] += chance * error * error;
      expected[phase] += chance * profile * level;
    }

    /** Adds a share of what another has for one phase. */
    void add(int phase, double share, SufficientStatistics other) {
      steps[phase] += share * other.steps[phase];
      arrived[phase] += share * other.arrived[phase];
      usual[phase] += share * other.usual[phase];
      squares[phase] += share * other.squares[phase];
      expected[phase] += share * other.expected[phase];
      for (int to = 0; to < steps.length; to++) {
        moves[phase][to] += share * other.moves[phase][to];
      }
    }

    /** Modifies these statistics, by borrowing from those of all regimes. */
    BurstParameters regime(SufficientStatistics all) {
      int phases = steps.length;
      BurstParameters regime =
          new BurstParameters(new double[phases], new double[phases], new double[phases][phases]);
      for (int phase = 0; phase < phases; phase++) {
        add(phase, Math.min(1, BORROWED_STEPS / all.steps[phase]), all);
        regime.levels()[phase] = (arrived[phase] + 1e-3) / (usual[phase] + 1e-3);
        regime.dispersions()[phase] = Math.max(1, squares[phase] / (expected[phase] + 1e-3));
        double total = 0;
        for (double count : moves[phase]) {
          total += count + 1e-3;
        }
        for (int to = 0; to < phases; to++) {
          regime.transitions()[phase][to] = (moves[phase][to] + 1e-3) / total;
        }
      }
      return regime;
    }
  }
}
