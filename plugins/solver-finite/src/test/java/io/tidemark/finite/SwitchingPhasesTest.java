package io.tidemark.finite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.Node;
import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Live forecasts for thousands of servers, where the load switches between 2,400 and 3,600 about
 * every three holding times. The true figures are from simulations of 16 million sessions each.
 */
class SwitchingPhasesTest {
  private static Occupancy forecast(double retryRate, HoldingLaw law) {
    Window window = new Window(0, QueueCase.modulated(SizeLaw.SINGLE, 0.3, 2400, 3600), law);
    Outlook outlook =
        new Outlook(
            new Projection(List.of(window), List.of(0.5, 0.5)), List.of(), OptionalLong.of(1));
    return (retryRate == 0 ? FiniteSolver.WAIT : FiniteSolver.RETRIAL)
        .forecaster(Node.of(retryRate == 0 ? Map.of() : Map.of("retryRate", retryRate)))
        .orElseThrow()
        .forecast(outlook, List.of(Duration.ofSeconds(290)))
        .get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.5, 3651, 0.076",
    "0, 1, 3606, 0.119",
    "0, 1, 3684, 0.015",
    "0, 2, 3529, 0.139",
    "2, 0.5, 3419, 0.148",
    "2, 1, 3366, 0.165",
    "2, 1, 3571, 0.023",
    "0.3, 1, 3570, 0.011"
  })
  void lognormalHolding(double retryRate, double cv, long servers, double truth) {
    assertThat(forecast(retryRate, new HoldingLaw.Lognormal(1, cv)).outage(servers, Basis.ARRIVAL))
        .isBetween(truth / 1.3, truth * 1.3);
  }

  @ParameterizedTest
  @CsvSource({"3352, 0.175", "3574, 0.025"})
  void anOrbitFillsWhileTheBusyPhaseLasts(long servers, double truth) {
    assertThat(forecast(2, QueueCase.EXPONENTIAL).outage(servers, Basis.ARRIVAL))
        .isBetween(truth / 1.3, truth * 1.3);
  }

  /** A rare rush leaves a line of hundreds, which the chain follows on a stretched grid. */
  @Test
  void theLineOfARareRushAgreesWithTheExactChain() {
    Bmap rush =
        new Bmap(
            Matrix.of(new double[] {-5.002, 0.002}, new double[] {0.2, -40.2}),
            List.of(new Batch(Matrix.diagonal(5, 40), SizeLaw.SINGLE)));
    Projection arrivals =
        new Projection(List.of(new Window(0, rush, QueueCase.EXPONENTIAL)), List.of(1.0, 0.0));
    Occupancy live =
        FiniteSolver.WAIT
            .forecaster(Node.of(Map.of()))
            .orElseThrow()
            .forecast(
                new Outlook(arrivals, List.of(), OptionalLong.of(15)),
                List.of(Duration.ofSeconds(1000)))
            .get(0);

    QueueCase.Solved exact =
        QueueCase.of(FiniteSolver.WAIT, rush, QueueCase.EXPONENTIAL, 15).solve();

    assertThat(live.outage(15, Basis.TIME))
        .isCloseTo(exact.get("0.allBusy.time"), withinPercentage(5));
    assertThat(live.meanWaiting().orElseThrow())
        .isCloseTo(exact.get("0.meanWaiting"), withinPercentage(15));
  }
}
