package io.tidemark.fit.bursts;

import io.tidemark.api.fit.FitSettings.Cycle;
import io.tidemark.fit.drift.RecentTraffic;
import io.tidemark.fit.profile.Profile;
import io.tidemark.fit.profile.ProfileFit;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.LocalClock;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Fits {@link Bursts} by EM, adding phases for as long as they pay for their parameters. */
public final class BurstsFit {
  private static final int MAX_CHOSEN_PHASES = 4;
  private static final int ROUGH_ROUNDS = 4;
  private static final int TRIAL_ROUNDS = 8;
  private static final int FINAL_ROUNDS = 30;

  /** The steps on which the number of phases is chosen, which bounds the cost of trying. */
  private static final int TRIAL_STEPS = 2016;

  /** EM stops once a round gains less log-likelihood per step than this. */
  private static final double EM_TOLERANCE = 2e-4;

  /**
   * The profile is cleaned of bursts again while that changes the log-likelihood per step this
   * much.
   */
  private static final double PROFILE_TOLERANCE = 0.03;

  private static final int MAX_PROFILE_REFITS = 5;

  private final CountSeries counts;
  private final double[] usual;
  private final int[] groups;
  private final int groupCount;
  private final double[] levels;

  private record Trial(List<BurstParameters> regimes, double logLikelihood) {}

  private BurstsFit(CountSeries counts, Bursts frame, LocalClock clock) {
    this.counts = counts;
    this.usual = counts.expected(frame.profile().on(clock));
    this.groups = frame.groupsOf(counts, clock);
    this.groupCount = frame.groups().count();
    this.levels = new double[counts.size()];
  }

  /** Bursts, and whether traffic clearly jumps between their levels. */
  public record Result(Bursts bursts, boolean clearPhases) {}

  /**
   * Fits the bursts.
   *
   * @param forecasts whether they are sure to have a share in forecasts. If not, and their phases
   *     are far from clear, they only describe the ordinary week, and a rougher fit will do
   */
  public static Result fit(
      CountSeries slots,
      LocalClock clock,
      Profile profile,
      Cycle cycle,
      OptionalInt phases,
      boolean forecasts) {
    CountSeries counts = slots.merged(resolution(slots, clock, profile));
    Bursts frame = new Bursts(profile, LoadGroups.of(profile, clock), List.of(), counts.step());
    BurstsFit whole = new BurstsFit(counts, frame, clock);
    if (!forecasts) {
      Trial rough =
          whole.improve(
              new BurstsFit(counts.last(TRIAL_STEPS), frame, clock).start(phases, ROUGH_ROUNDS), 1);
      if (!PhaseSeparation.mayBeClear(counts, whole.usual, whole.levels)) {
        return new Result(
            new Bursts(profile, frame.groups(), rough.regimes(), counts.step()), false);
      }
    }
    CountSeries sample =
        counts.last(counts.step() < RecentTraffic.STEP ? 3 * TRIAL_STEPS : TRIAL_STEPS);
    List<BurstParameters> regimes = new BurstsFit(sample, frame, clock).start(phases, TRIAL_ROUNDS);
    Trial trial = whole.improve(regimes, 1 + FINAL_ROUNDS);
    double gain = regimes.get(0).phases() > 1 ? Double.POSITIVE_INFINITY : 0;
    for (int pass = 0;
        pass < MAX_PROFILE_REFITS && gain > PROFILE_TOLERANCE * whole.known();
        pass++) {
      // Knowing when the bursts were takes their noise out of the profile.
      Profile cleaner =
          new ProfileFit(counts.withExposureTimes(whole.levels), clock, cycle).profile();
      frame = new Bursts(cleaner, frame.groups(), List.of(), counts.step());
      whole = new BurstsFit(counts, frame, clock);
      Trial next = whole.improve(trial.regimes(), 3);
      gain = Math.abs(next.logLikelihood() - trial.logLikelihood());
      trial = next;
    }
    return new Result(
        new Bursts(frame.profile(), frame.groups(), trial.regimes(), counts.step()),
        PhaseSeparation.isClear(counts, whole.usual, whole.levels));
  }

  /** The slots to a step: five minutes' worth, or one minute's if bursts are over sooner. */
  private static int resolution(CountSeries slots, LocalClock clock, Profile profile) {
    int fine = slots.stepsIn(60);
    int coarse = slots.stepsIn(RecentTraffic.STEP);
    CountSeries counts = slots.merged(fine);
    double[] errors = counts.expected(profile.on(clock));
    Arrays.setAll(
        errors, index -> (counts.arrivals()[index] - errors[index]) / Math.sqrt(errors[index] + 1));
    double next = covariance(errors, 1);
    boolean bursty = next > 0.1 * covariance(errors, 0);
    return bursty && covariance(errors, 2 * coarse / fine) < 0.5 * next ? fine : coarse;
  }

  private static double covariance(double[] errors, int lag) {
    double sum = 0;
    for (int index = lag; index < errors.length; index++) {
      sum += errors[index] * errors[index - lag];
    }
    return sum;
  }

  private int known() {
    return (int) Arrays.stream(usual).filter(count -> count > 0).count();
  }

  private List<BurstParameters> start(OptionalInt phases, int rounds) {
    List<GroupRange> ranges = IntStream.range(0, groupCount).mapToObj(this::range).toList();
    return phases.isPresent()
        ? trial(ranges, phases.getAsInt(), rounds).regimes()
        : choose(ranges, rounds);
  }

  /** By Schwarz's criterion. */
  private List<BurstParameters> choose(List<GroupRange> ranges, int rounds) {
    double price = groupCount * Math.log(known() + 1.0) / 2;
    Trial best = trial(ranges, 1, rounds);
    for (int phases = 2; phases <= MAX_CHOSEN_PHASES; phases++) {
      Trial next = trial(ranges, phases, rounds);
      int addedParameters = 2 * phases;
      if (next.logLikelihood() - best.logLikelihood() <= addedParameters * price) {
        break;
      }
      best = next;
    }
    return best.regimes();
  }

  private Trial trial(List<GroupRange> ranges, int phases, int rounds) {
    return improve(ranges.stream().map(range -> range.guess(phases)).toList(), rounds);
  }

  private Trial improve(List<BurstParameters> start, int rounds) {
    Trial trial = new Trial(start, Double.NEGATIVE_INFINITY);
    for (int round = 0; round < rounds; round++) {
      ForwardBackward chain =
          new ForwardBackward(counts.arrivals(), usual, groups, trial.regimes());
      double gain = chain.logLikelihood() - trial.logLikelihood();
      trial = new Trial(chain.improved(levels), chain.logLikelihood());
      if (Math.abs(gain) < EM_TOLERANCE * counts.size()) {
        break;
      }
    }
    return trial;
  }

  private GroupRange range(int group) {
    double[] ratios =
        IntStream.range(1, counts.size())
            .filter(step -> groups[step] == group && usual[step] > 0)
            .mapToDouble(
                step ->
                    (counts.arrivals()[step - 1] + counts.arrivals()[step] + 1)
                        / (usual[step - 1] + usual[step] + 1))
            .sorted()
            .toArray();
    double low = ratios.length == 0 ? 0.5 : Math.sqrt(ratios[ratios.length / 5]);
    double high =
        Math.max(1.05 * low, ratios.length == 0 ? 1.5 : Math.sqrt(ratios[ratios.length * 49 / 50]));
    double typical =
        IntStream.range(0, counts.size())
            .filter(step -> groups[step] == group)
            .mapToDouble(step -> usual[step])
            .average()
            .orElse(0);
    return new GroupRange(low, high, typical);
  }

  /** The square roots of a low and a high level of a group's counts, and its usual count. */
  private record GroupRange(double low, double high, double typical) {
    /** Sticky phases whose levels are spread over the range. */
    BurstParameters guess(int phases) {
      BurstParameters regime =
          new BurstParameters(new double[phases], new double[phases], new double[phases][phases]);
      for (int phase = 0; phase < phases; phase++) {
        regime.levels()[phase] =
            phases == 1 ? 1 : Math.pow(low + (high - low) * phase / (phases - 1), 2);
        regime.dispersions()[phase] = 1.5 + typical * Math.pow((high - low) / phases, 2);
        Arrays.fill(regime.transitions()[phase], 0.1 / phases);
        regime.transitions()[phase][phase] += 0.9;
      }
      return regime;
    }
  }
}
