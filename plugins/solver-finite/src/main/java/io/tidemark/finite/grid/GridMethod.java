package io.tidemark.finite.grid;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Basis;
import io.tidemark.finite.model.FiniteScenario;
import io.tidemark.finite.model.OperationBudget;
import io.tidemark.finite.model.QueueMeasures;
import io.tidemark.finite.model.ServerSearch;
import io.tidemark.finite.model.SolutionMethod;
import io.tidemark.finite.offered.OfferedDemand;
import io.tidemark.numerics.WindowSpan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * The live approximation, for a scenario whose exact chain is too large: a forecast from long ago.
 * Its cost hardly depends on the servers or the load.
 */
public final class GridMethod implements SolutionMethod {
  private static final GroupQueue.GridEffort EFFORT = new GroupQueue.GridEffort(1500, 20, 3000);
  private static final int MAX_WINDOWS = 20_000;

  /** Sessions are followed up to the age that only this share of them reaches. */
  private static final double NEGLIGIBLE_SURVIVAL = 1e-7;

  /** The same for a heavy tail, which would otherwise be followed for ever. */
  private static final double HEAVY_TAIL_SURVIVAL = 1e-4;

  /** Stands for an infinite past, in seconds. */
  private static final double MAX_AGE = 1e200;

  /**
   * A stationary line is followed for this many holding times. A longer past would round the last
   * steps away.
   */
  private static final double STATIONARY_PAST = 1e9;

  /** The offered load's tail ends where outages are a hundred times smaller. */
  private static final double MIN_EPSILON = 1e-15;

  /** By how much an answer may change when the past is twice as long. */
  private static final double CONVERGED = 0.03;

  private final FiniteScenario scenario;
  private final OperationBudget budget;
  private final Map<List<Double>, QueueAtLead> queues = new HashMap<>();

  public GridMethod(FiniteScenario scenario, OperationBudget budget) {
    this.scenario = scenario;
    this.budget = budget;
  }

  @Override
  public String description() {
    return "approximate: a Markov chain of the phase and the number of sessions on a grid, which follows the offered load's"
        + " mean and variance, since the exact chain is out of reach";
  }

  /**
   * Close to the fewest servers, so that a search with an expensive method has little left to do.
   */
  public long guess(double time, double epsilon, ToDoubleFunction<QueueMeasures> outage) {
    try {
      long offered =
          queue(time, past()).offered.capacity(Math.max(epsilon, MIN_EPSILON), Basis.ARRIVAL);
      return ServerSearch.fewest(
          servers -> outage.applyAsDouble(measures(time, servers, past())),
          Math.max(epsilon, MIN_EPSILON),
          scenario.minStableServers(),
          offered);
    } catch (InfeasibleException noGuess) {
      return (long) scenario.load();
    }
  }

  @Override
  public List<QueueMeasures> solve(int servers, List<Double> times, boolean withDetails) {
    if (scenario.question().distribution()) {
      throw new InfeasibleException(
          "the approximation for large systems gives no \"distribution\"");
    }
    if (scenario.question().epsilons().stream().anyMatch(epsilon -> epsilon < MIN_EPSILON)) {
      throw new InfeasibleException(
          "the approximation for large systems takes no \"epsilon\" below 1e-15");
    }
    return times.stream().map(time -> converged(time, servers)).toList();
  }

  private QueueMeasures converged(double time, int servers) {
    double past = past();
    QueueMeasures measures = measures(time, servers, past);
    while (scenario.waitingRoom().room() > 0 && time - past > scenario.startTime()) {
      QueueMeasures shorter = measures;
      past *= 2;
      measures = measures(time, servers, past);
      if (Math.abs(measures.meanWaiting() - shorter.meanWaiting())
          <= CONVERGED * measures.meanWaiting() + 1e-9) {
        break;
      }
      if (scenario.isStationary()) {
        throw new InfeasibleException(
            "the number waiting does not settle within a billion holding times");
      }
    }
    return measures;
  }

  private QueueMeasures measures(double time, long servers, double past) {
    QueueFigures figures =
        queue(time, past).with(servers, true, scenario.waitAbove(), EFFORT, budget);
    double refused = figures.refused();
    double busy = figures.meanBusy();
    double admitted = Math.max(1e-100, 1 - refused);
    double meanWait = figures.meanWait() / admitted;
    if (scenario.isStationary() && scenario.load() > 0) {
      // The stationary regime keeps Little's law, for the servers and for the room.
      refused =
          scenario.waitingRoom().isUnlimited()
              ? 0
              : Math.max(refused, 1 - (double) servers / scenario.load());
      busy = scenario.load() * (1 - refused);
      meanWait = figures.meanWaiting() * scenario.laws().get(0).mean() / busy;
    }
    return new QueueMeasures(
        busy,
        figures.meanWaiting(),
        Math.min(figures.allBusyTime(), busy / (double) servers),
        Math.max(refused, figures.allBusyArrival()),
        refused,
        OptionalDouble.of(meanWait),
        figures.lateArrival().stream()
            .map(late -> Math.max(0, late - figures.refused()) / admitted)
            .toList(),
        Map.of());
  }

  private QueueAtLead queue(double time, double past) {
    double from = Math.max(scenario.startTime(), time - past);
    return queues.computeIfAbsent(
        List.of(time, from),
        first -> {
          Projection projection = projection(from, time);
          List<Cohort> cohorts = arrivedBefore(from);
          OfferedDemand demand = new OfferedDemand(projection, cohorts);
          return new QueueAtLead(
              demand, QueueAtLead.groups(demand, cohorts), time - from, scenario.waitingRoom());
        });
  }

  /**
   * How far back to begin. A stable queue drains once in every period, so its backlog is rarely
   * older.
   */
  private double past() {
    double memory = 2 * memory();
    if (scenario.waitingRoom().room() == 0) {
      return memory;
    }
    return scenario.traffic().windows().size() == 1
        ? Math.max(memory, STATIONARY_PAST * scenario.laws().get(0).mean())
        : memory + scenario.traffic().period();
  }

  /**
   * So few of these last that they are a Poisson number, whatever the arrivals. With a heavy tail
   * they still make much of the load. Each law is given an equal share of it.
   */
  private List<Cohort> arrivedBefore(double time) {
    double span = Math.min(MAX_AGE, time - scenario.startTime());
    List<HoldingLaw> laws = scenario.laws();
    double load = scenario.load() / laws.size();
    return laws.stream()
        .filter(law -> law.mean() > 0)
        .map(law -> new Cohort(Cohort.Kind.EXPECTED, span * load / law.mean(), 0, span, law))
        .toList();
  }

  private Projection projection(double from, double to) {
    List<Window> windows = new ArrayList<>();
    for (WindowSpan stretch : WindowSpan.between(scenario.traffic(), from, Math.nextUp(to))) {
      if (windows.size() == MAX_WINDOWS) {
        throw new InfeasibleException("more than " + MAX_WINDOWS + " windows bear on one moment");
      }
      Window window = stretch.window();
      windows.add(new Window(stretch.from() - from, window.bmap(), window.holding()));
    }
    budget.spend(2e4 * windows.size() * Math.pow(scenario.traffic().phases(), 2));
    return new Projection(windows, Arrays.stream(scenario.phasesAt(from)).boxed().toList());
  }

  /** How long ago all but a few of the sessions in progress arrived. */
  private double memory() {
    double memory = 0;
    for (HoldingLaw law : scenario.laws()) {
      memory = Math.max(memory, law.mean());
      while (law.survival(memory)
          > (memory < 100 * law.mean() ? NEGLIGIBLE_SURVIVAL : HEAVY_TAIL_SURVIVAL)) {
        memory *= 1.5;
      }
    }
    return memory;
  }
}
