package io.tidemark.finite.grid;

import io.tidemark.finite.model.OperationBudget;
import io.tidemark.finite.model.WaitingRoom;
import io.tidemark.finite.offered.LoadCumulants;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves one group of phases at one lead for one number of servers: chooses where to start and the
 * grid, and runs the chain.
 */
final class GroupQueue {
  /**
   * A line is followed further up while more than this share of it presses against the grid's top.
   */
  private static final double MAX_PRESSURE = 0.05;

  private static final int MAX_WIDENINGS = 12;
  private static final int MAX_SPLIT = 40;
  private static final double MIN_EVEN_LINE = 12;

  /** For how many holding times such a steady load has lasted. */
  private static final double STEADY_PAST = 200;

  /**
   * How hard to try.
   *
   * @param exactNodes up to this many numbers of sessions each get their own node
   * @param nodesPerDeviation beyond that, how many a standard deviation gets
   */
  record GridEffort(int exactNodes, double nodesPerDeviation, int maxNodes) {}

  private final RecentPast past;
  private final GroupTraffic traffic;
  private final double servers;
  private final WaitingRoom room;
  private final GridEffort effort;
  private final OperationBudget budget;

  /** Oldest first. */
  private final List<TimeStep> steps = new ArrayList<>();

  /** The time of the offered load that the chain starts from. */
  private double start;

  private double low = Double.POSITIVE_INFINITY;
  private double high;
  private FluidQueue fluid = new FluidQueue(0, 0);
  private boolean overloaded;

  /**
   * Plans the run.
   *
   * @param always whether there have been this many servers since time 0. If not, the load before
   *     the recent past is taken to have been steady, and no higher than at the lead
   */
  GroupQueue(
      RecentPast past,
      double servers,
      WaitingRoom room,
      boolean always,
      GridEffort effort,
      OperationBudget budget) {
    this.past = past;
    this.servers = servers;
    this.room = room;
    this.effort = effort;
    this.budget = budget;
    traffic = past.traffic;
    start = past.start();
    if (room.room() > 0 && always) {
      addOlderSteps();
    } else if (room.room() > 0) {
      addSteadySteps();
    }
    // A single phase may begin late, while its load is still far below the servers.
    boolean farBelow = steps.isEmpty() && traffic.phases.length == 1;
    for (int index = 0; index < past.intervals.size(); index++) {
      RecentPast.LoadInterval interval = past.intervals.get(index);
      List<LoadCumulants> after =
          index + 1 < past.intervals.size() ? past.intervals.get(index + 1).before() : past.atLead;
      farBelow &= reach(interval.before()) < servers && reach(after) < servers;
      if (farBelow) {
        start =
            index + 1 < past.intervals.size() ? past.intervals.get(index + 1).from() : past.lead;
      } else {
        include(interval.before());
        steps.addAll(interval.steps());
      }
    }
    include(past.atLead);
    high = Math.max(high, reach(traffic.loads(start)));
    if (room.room() > 0) {
      followFluid();
    }
  }

  /** Whether the servers are so many that the offered load's own tail will do. */
  boolean isRoomy() {
    return high < servers;
  }

  /** By phase, given the phase. */
  List<QueueFigures> solve(List<Double> waits) {
    double backlog = fluid.present() - servers;
    double ending = servers / past.lastWindow.holding();
    double longest = waits.stream().mapToDouble(wait -> wait).max().orElse(0);
    if (traffic.phases.length == 1
        && room.isUnlimited()
        && !room.hasOrbit()
        && backlog - ending * longest
            > 6 * Math.sqrt(fluid.variance() + past.atLead.get(0).variance())
        && past.atLead.get(0).mean() < fluid.present() * 1.5
        && backlog > 0) {
      List<Double> surely = Collections.nCopies(waits.size(), 1.0);
      return List.of(
          new QueueFigures(servers, backlog, 1, 1, 0, (backlog + 1) / ending, surely, surely));
    }
    // A stretched grid reaches far at little cost, which saves a second run.
    double line = firstLine();
    line *= line > evenLine() ? 4 : 1;
    GridChain chain = run(line);
    for (int widenings = 0;
        chain.pressure > MAX_PRESSURE && widenings < MAX_WIDENINGS;
        widenings++) {
      line *= chain.pressure > 1 ? 5 : 2.5;
      chain = run(line);
    }
    List<QueueFigures> figures = new ArrayList<>();
    for (int phase = 0; phase < traffic.phases.length; phase++) {
      figures.add(new PhaseFigures(chain, lastStep(), phase).read(waits, this::stretch));
    }
    return figures;
  }

  private GridChain run(double line) {
    double top = servers + Math.min(line, room.isUnlimited() ? line : room.room());
    double even = servers + evenLine();
    Grid grid =
        top > even + evenLine() / 2
            ? stretched(even, top)
            : Grid.covering(low, top, spacing(top - low), servers, room);
    int phases = traffic.phases.length;
    budget.spend(
        (double) grid.nodes()
            * (steps.size() + 1)
            * phases
            * (100 + 8.0 * phases * phases)
            * (room.hasOrbit() ? 3 : 1));
    GridChain chain =
        new GridChain(grid, servers, room, traffic.loads(start), traffic.startingLaws(start));
    if (steps.isEmpty()) {
      chain.prepare(lastStep());
    }
    steps.forEach(chain::advance);
    return chain;
  }

  private Grid stretched(double even, double top) {
    Grid grid = Grid.covering(low, even, spacing(even - low), servers, room);
    return grid.stretchedTo(Math.max(top, grid.at(grid.nodes() - 1)), servers);
  }

  /**
   * How much of a line needs even nodes. Where phases switch, a line that is longer than chance
   * makes it comes of a busy phase, whose random length blurs it far more than a coarse grid does.
   */
  private double evenLine() {
    if (traffic.phases.length == 1 || overloaded || room.hasOrbit() || !room.isUnlimited()) {
      return Double.POSITIVE_INFINITY;
    }
    GroupWindow window = past.lastWindow;
    double line = MIN_EVEN_LINE;
    for (int phase = 0; phase < traffic.phases.length; phase++) {
      double batch = 1 + window.phases().get(phase).meanAhead();
      double deviation = Math.sqrt(servers * batch);
      line =
          Math.max(
              line,
              Math.max(
                  3 * deviation,
                  5
                      * batch
                      * servers
                      / Math.max(deviation, Math.abs(servers - window.load(phase)))));
    }
    return line;
  }

  private TimeStep lastStep() {
    return steps.isEmpty() ? exponentialStep(past.lastWindow, 0) : steps.get(steps.size() - 1);
  }

  private double spacing(double range) {
    if (range <= effort.exactNodes()) {
      return 1;
    }
    int phase = past.lastWindow.busiest();
    PhaseArrivals arrivals = past.lastWindow.phases().get(phase);
    LoadCumulants load = past.atLead.get(phase);
    double local = Math.min(servers, load.mean()) * (1 + arrivals.meanAhead());
    double fine = Math.sqrt(Math.min(local, load.variance())) / effort.nodesPerDeviation();
    // Central differences hold only while the drift over a node is less than the diffusion.
    double ending = lastStep().departures().get(phase).at(load.mean(), servers);
    double central =
        (arrivals.varianceRate() + ending) / (1e-100 + Math.abs(arrivals.rate() - ending));
    return Math.max(
        1, Math.max(Math.floor(Math.min(fine, central)), Math.ceil(range / effort.maxNodes())));
  }

  /** A guess at how far above the servers the grid must reach. A wrong guess is noticed. */
  private double firstLine() {
    GroupWindow window = past.lastWindow;
    int phase = window.busiest();
    double batch = 1 + window.phases().get(phase).meanAhead();
    double deviation = Math.sqrt(servers * batch);
    double spare = Math.max(0.25 * deviation, Math.abs(servers - window.load(phase)));
    double byChance = 8 * batch * servers / spare;
    if (room.hasOrbit()) {
      return 4
          + Math.min(
              byChance + 2 * deviation,
              deviation / 2 + 14 * batch * (1 + Math.sqrt(room.retryRate() * window.holding())));
    }
    double passing =
        traffic.phases.length == 1
            ? 0
            : Math.max(0, window.load(phase) - servers)
                * Math.min(
                    steps.stream().mapToDouble(TimeStep::seconds).sum(),
                    6 / window.switching().rowSum(phase))
                / window.holding();
    return 4 + Math.max(high - servers, byChance + passing);
  }

  /** Goes further back for as long as a line or an orbit may have lasted. */
  private void addOlderSteps() {
    double oldest = past.lead - start;
    double excess = 0;
    for (double time = past.lead; time > 0; ) {
      int index = traffic.indexBefore(time);
      GroupWindow window = traffic.window(index);
      double from = Math.max(0, traffic.start(index));
      excess += excess(window) * (time - from);
      double backlog = from == 0 ? Math.max(0, present(0) - servers) * window.holding() : 0;
      double lasting = excess + backlog > 0 ? past.lead : lasting(window);
      if (past.lead - time < lasting) {
        oldest = Math.max(oldest, Math.min(past.lead - from, lasting));
      }
      time = from;
    }
    while (start > 0 && past.lead - start < 0.999 * oldest) {
      double from =
          Math.max(past.edgeBefore(start), past.lead - Math.min(oldest, 1.8 * (past.lead - start)));
      steps.add(0, exponentialStep(traffic.between(from, start), start - from));
      start = from;
    }
  }

  private void addSteadySteps() {
    GroupWindow earlier = traffic.window(traffic.indexBefore(start));
    GroupWindow window = excess(earlier) < excess(past.lastWindow) ? earlier : past.lastWindow;
    double oldest =
        Math.min(
            Math.min(past.lead, STEADY_PAST * window.holding()),
            excess(window) > 0 ? past.lead : lasting(window));
    for (double age = past.lead - start; age < oldest; age *= 3) {
      steps.add(0, exponentialStep(window, Math.min(3 * age, oldest) - age));
    }
  }

  /** By how much a window's load, with a margin for chance, is above the servers. */
  private double excess(GroupWindow window) {
    return window.meanLoad(past.shares) + 2 * window.deviation(window.busiest()) - servers;
  }

  /** For how many seconds what a busy phase or slow retries leave behind may matter. */
  private double lasting(GroupWindow window) {
    int busiest = window.busiest();
    double margin = 2 * window.deviation(busiest);
    double peak = window.load(busiest) + margin;
    double load = window.meanLoad(past.shares);
    double leaving = window.switching().rowSum(busiest);
    double draining = (peak - load) / Math.max(margin, servers - load);
    return (peak > servers && leaving > 0 ? 6 * (1 + draining * draining) / leaving : 0)
        + (room.hasOrbit() && peak + margin > servers ? 12 / room.retryRate() : 0);
  }

  private static TimeStep exponentialStep(GroupWindow window, double seconds) {
    return new TimeStep(
        seconds,
        window,
        IntStream.range(0, window.phases().size())
            .mapToObj(phase -> DepartureRate.exponential(window.holding(), window.load(phase)))
            .toList());
  }

  /**
   * Finds how long a backlog gets, and splits the steps in which it moves by more than its spread.
   */
  private void followFluid() {
    fluid = new FluidQueue(present(start), 0);
    List<TimeStep> finer = new ArrayList<>();
    for (TimeStep step : steps) {
      GroupWindow window = step.window();
      int busiest = window.busiest();
      double batch = 1 + window.phases().get(busiest).meanAhead();
      FluidQueue after =
          fluid.after(
              window.meanLoad(past.shares), 2 * batch, step.seconds() / window.holding(), servers);
      double deviation = Math.sqrt(servers * batch + Math.max(fluid.variance(), after.variance()));
      double longest = Math.max(fluid.present(), after.present());
      double moved =
          Math.abs(Math.max(servers, after.present()) - Math.max(servers, fluid.present()));
      int parts = (int) Math.max(1, Math.min(MAX_SPLIT, Math.ceil(2 * moved / deviation)));
      finer.addAll(
          Collections.nCopies(
              parts, new TimeStep(step.seconds() / parts, window, step.departures())));
      overloaded |= longest > servers;
      high =
          Math.max(
              high,
              longest > servers
                  ? longest + 5 * deviation
                  : Math.min(servers + 1, window.load(busiest) + 2 * window.deviation(busiest)));
      fluid = after;
    }
    steps.clear();
    steps.addAll(finer);
  }

  /**
   * The spread of holding times counts in full in heavy traffic, less where waits are rare, and not
   * in a backlog.
   */
  private double stretch(double allBusy) {
    GroupWindow window = past.lastWindow;
    int phase = window.busiest();
    if (overloaded || !room.isUnlimited() || window.load(phase) >= servers) {
      return 1;
    }
    double batches = 1 + 2 * window.phases().get(phase).meanAhead();
    double heavyTraffic = (batches + window.variability()) / (batches + 1);
    return 1
        - (heavyTraffic - 1) * Math.pow(allBusy, 0.25) * Math.expm1(-past.lead / past.relaxation);
  }

  private void include(List<LoadCumulants> loads) {
    high = Math.max(high, reach(loads));
    for (LoadCumulants load : loads) {
      if (load.probability() > 0) {
        low =
            Math.min(
                low,
                Math.max(
                    0,
                    Math.floor(
                        Math.min(servers, load.mean()) - 4.5 * Math.sqrt(load.variance()) - 2)));
      }
    }
  }

  /** A level that the offered load passes with a chance of about one in a billion. */
  private static double reach(List<LoadCumulants> loads) {
    double reach = 0;
    for (LoadCumulants load : loads) {
      double skew = load.variance() > 0 ? Math.max(0, load.thirdCumulant() / load.variance()) : 0;
      reach =
          Math.max(
              reach,
              load.probability() > 0 ? load.mean() + 6 * Math.sqrt(load.variance()) + 5 * skew : 0);
    }
    return reach;
  }

  /** The mean offered load, given the group. */
  private double present(double time) {
    List<LoadCumulants> loads = traffic.loads(time);
    return loads.stream().mapToDouble(load -> load.probability() * load.mean()).sum()
        / loads.stream().mapToDouble(LoadCumulants::probability).sum();
  }
}
