package io.tidemark.engine;

import io.tidemark.engine.forecast.ForecastIssuer.Issue;
import io.tidemark.engine.status.Readiness;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * What came of one attempt to forecast.
 *
 * @param issue empty if there is no forecast, and then the readiness says why
 * @param load now, if it is known
 * @param warnings about this forecast
 */
record IssueResult(
    Optional<Issue> issue, Readiness readiness, OptionalDouble load, List<String> warnings) {
  static IssueResult without(Readiness readiness, OptionalDouble load) {
    return new IssueResult(Optional.empty(), readiness, load, List.of());
  }

  static IssueResult without(Readiness.State state, String reason) {
    return without(new Readiness(state, reason), OptionalDouble.empty());
  }

  IssueResult map(UnaryOperator<Issue> change) {
    return new IssueResult(issue.map(change), readiness, load, warnings);
  }
}
