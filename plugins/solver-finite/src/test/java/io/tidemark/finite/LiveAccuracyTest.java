package io.tidemark.finite;

import io.tidemark.api.Node;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.api.model.Traffic;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.finite.model.QueueMeasures;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Measures the errors of live forecasts that docs/solvers.md states, prints them, and holds them to
 * bounds.
 */
@Tag("slow")
class LiveAccuracyTest {
  private static final double FACTOR = 1.3;

  /**
   * For the cases that the manual names as weak: an orbit with other laws, and batches that leave
   * together.
   */
  private static final double WEAK_FACTOR = 1.7;

  private static final int PERIOD = 10;

  private final ErrorTable errors = new ErrorTable();
  private final SoftAssertions softly = new SoftAssertions();

  @AfterEach
  void report() {
    errors.print();
    softly.assertAll();
  }

  /** Exponential holding, where the exact chain tells the truth without noise. */
  @Test
  void againstTheExactChain() {
    for (FiniteSolver solver : QueueCase.solvers()) {
      boolean orbit = solver.equals(FiniteSolver.RETRIAL);
      for (double load : orbit ? new double[] {3, 30} : new double[] {3, 30, 300}) {
        for (LiveCase.Shape shape : LiveCase.Shape.values()) {
          for (double lead : new double[] {0.1, 1.5, 5.5, 8.5}) {
            compare(new LiveCase(solver, load, shape), lead);
          }
        }
      }
    }
  }

  @Test
  void thousandsOfServersAgainstTheExactChain() {
    for (FiniteSolver solver : List.of(FiniteSolver.LOSS, FiniteSolver.WAIT)) {
      for (LiveCase.Shape shape : List.of(LiveCase.Shape.POISSON, LiveCase.Shape.SWITCHING)) {
        compare(new LiveCase(solver, 4000, shape), 1.5);
      }
    }
  }

  /** Each solver meets each law under each kind of traffic, and the loads take turns. */
  @Test
  void againstSimulation() {
    List<HoldingLaw> laws =
        List.of(
            QueueCase.EXPONENTIAL,
            new HoldingLaw.Lognormal(1, 0.5),
            new HoldingLaw.Lognormal(1, 2),
            new HoldingLaw.Deterministic(1));
    double[] loads = {3, 30, 300};
    for (int solver = 0; solver < 3; solver++) {
      for (int law = 0; law < laws.size(); law++) {
        for (int kind = 0; kind < loads.length; kind++) {
          double load = loads[(solver + law + kind) % loads.length];
          simulate(
              QueueCase.solvers().get(solver),
              traffic(kind, load, laws.get(law)),
              1e6 * Math.sqrt(load));
        }
      }
    }
  }

  @Test
  void thousandsOfServersAgainstSimulation() {
    for (FiniteSolver solver : QueueCase.solvers()) {
      for (int kind = 0; kind < 2; kind++) {
        simulate(solver, traffic(kind, 4000, new HoldingLaw.Lognormal(1, 1)), 1e7);
      }
    }
  }

  private void compare(LiveCase live, double lead) {
    Occupancy forecast = live.forecast(lead, OptionalLong.of(1));
    for (double epsilon : new double[] {0.15, 0.002}) {
      long capacity = forecast.capacity(epsilon, Basis.ARRIVAL);
      QueueMeasures exact = live.exact(lead, (int) capacity);
      for (Basis basis : Basis.values()) {
        judge(
            live.solver().name() + " against the chain",
            live + " at " + lead + " on " + capacity + " " + basis,
            forecast.outage(capacity, basis),
            exact.allBusy(basis),
            FACTOR);
      }
      // The true capacity is within the leeway if the far end of it lies on the other side of ε.
      long leeway = Math.max(1, capacity / 50);
      boolean enough = exact.allBusyArrival() < epsilon;
      long other = enough ? capacity - leeway - 1 : capacity + leeway;
      softly
          .assertThat(
              other < 1 || (live.exact(lead, (int) other).allBusyArrival() < epsilon) != enough)
          .as("capacity %d of %s at %s", capacity, live, lead)
          .isTrue();
    }
  }

  /** Batches, phases that switch, or both with a rate that swings by 15% in ten holding times. */
  private static Traffic traffic(int kind, double load, HoldingLaw law) {
    SizeLaw size = new SizeLaw.Logarithmic(0.5);
    return switch (kind) {
      case 0 -> Traffic.steady(QueueCase.batches(load, size), law);
      case 1 ->
          Traffic.steady(QueueCase.modulated(SizeLaw.SINGLE, 0.3, 0.8 * load, 1.2 * load), law);
      default ->
          new Traffic(
              IntStream.range(0, PERIOD)
                  .mapToObj(
                      at -> {
                        double rate =
                            load * (1 + 0.15 * Math.sin(2 * Math.PI * (at + 0.5) / PERIOD));
                        return new Window(
                            at, QueueCase.modulated(size, 0.3, 0.9 * rate, 1.1 * rate), law);
                      })
                  .toList(),
              PERIOD);
    };
  }

  private void simulate(FiniteSolver solver, Traffic traffic, double sessions) {
    double time = 3.5;
    List<Window> windows =
        IntStream.range(0, 30 * PERIOD)
            .mapToObj(
                at -> new Window(at, traffic.windowAt(at).bmap(), traffic.windowAt(at).holding()))
            .toList();
    Projection projection =
        new Projection(windows, Collections.nCopies(traffic.phases(), 1.0 / traffic.phases()));
    Map<String, Object> options =
        solver.equals(FiniteSolver.RETRIAL) ? Map.of("retryRate", LiveCase.RETRY_RATE) : Map.of();
    Occupancy forecast =
        solver
            .forecaster(Node.of(options))
            .orElseThrow()
            .forecast(
                new Outlook(projection, List.of(), OptionalLong.of(1)),
                List.of(Duration.ofMillis((long) (1000 * (29 * PERIOD + time)))))
            .get(0);
    // A periodic queue is looked at once a period, which gives too few samples for a rare outage.
    boolean steady = traffic.windows().size() == 1;
    for (double epsilon : steady ? new double[] {0.12, 0.01} : new double[] {0.1}) {
      long servers = forecast.capacity(epsilon, Basis.ARRIVAL);
      QueueCase queue =
          QueueCase.of(solver, traffic).with("servers", servers).with("at", List.of(time));
      QueueCase.Solved measured =
          (options.isEmpty() ? queue : queue.with("retryRate", LiveCase.RETRY_RATE))
              .simulate(sessions / forecast.mean());
      HoldingLaw law = traffic.windows().get(0).requiredHolding();
      boolean together = law instanceof HoldingLaw.Deterministic && queue.scenario().hasBatches();
      for (Basis basis : Basis.values()) {
        double truth = measured.get("0.allBusy." + basis.name().toLowerCase(Locale.ROOT));
        String what =
            "%s, %s, %d phases, %d windows, %d servers, %s"
                .formatted(
                    solver.name(), law, traffic.phases(), traffic.windows().size(), servers, basis);
        boolean otherLaw =
            queue.scenario().waitingRoom().hasOrbit() && !(law instanceof HoldingLaw.Exponential);
        String row =
            together
                ? "batches that leave together"
                : solver.name() + (otherLaw ? " with other laws" : "") + " against simulation";
        judge(
            row,
            what,
            forecast.outage(servers, basis),
            truth,
            together || otherLaw ? WEAK_FACTOR : FACTOR);
      }
    }
  }

  private void judge(String row, String what, double forecast, double truth, double factor) {
    if (truth >= 0.001 && truth <= 0.2) {
      errors.add(row, forecast / truth);

      softly
          .assertThat(forecast / truth)
          .as("%s, truly %.4f", what, truth)
          .isBetween(1 / factor, factor);
    }
  }
}
