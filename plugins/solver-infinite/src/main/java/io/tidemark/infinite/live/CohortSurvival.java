package io.tidemark.infinite.live;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import java.util.List;
import java.util.function.Function;

/** An outlook's cohorts, with {@link Cohort#survival} worked out from tables. */
final class CohortSurvival {
  /**
   * Below this survival the table has too few digits to divide by, so the cohort computes it
   * directly.
   */
  private static final double MIN_TABLE_SURVIVAL = 1e-7;

  private final List<Cohort> cohorts;
  private final SurvivalTable[] laws;

  /** The survival up to now, on which sessions known to be in progress are conditioned. */
  private final double[] given;

  CohortSurvival(List<Cohort> cohorts, Function<HoldingLaw, SurvivalTable> tables) {
    this.cohorts = cohorts;
    laws = new SurvivalTable[cohorts.size()];
    given = new double[cohorts.size()];
    for (int index = 0; index < laws.length; index++) {
      Cohort cohort = cohorts.get(index);
      laws[index] = tables.apply(cohort.holding());
      given[index] =
          cohort.kind() == Cohort.Kind.IN_PROGRESS
              ? laws[index].meanSurvival(cohort.youngest(), cohort.oldest())
              : 1;
    }
  }

  @SuppressWarnings("ReferenceEquality") // cohorts with one law share its table
  SurvivingSessions survivors(double lead) {
    SurvivingSessions survivors = new SurvivingSessions();
    double edge = Double.NaN;
    double beyondEdge = 0;
    for (int index = 0; index < laws.length; index++) {
      Cohort cohort = cohorts.get(index);
      SurvivalTable law = laws[index];
      double youngest = cohort.youngest() + lead;
      double oldest = cohort.oldest() + lead;
      // Most cohorts begin where the one before ends.
      double beyond =
          youngest == edge && law == laws[index - 1] ? beyondEdge : law.meanBeyond(youngest);
      edge = oldest;
      beyondEdge = law.meanBeyond(oldest);
      double later = law.meanSurvival(youngest, oldest, beyond - beyondEdge);
      survivors.add(
          cohort,
          given[index] < MIN_TABLE_SURVIVAL
              ? cohort.survival(lead)
              : later < given[index] ? later / given[index] : 1);
    }
    return survivors;
  }
}
