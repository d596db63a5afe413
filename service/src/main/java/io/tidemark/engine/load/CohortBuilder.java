package io.tidemark.engine.load;

import io.tidemark.api.fit.Model;
import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.Cohort.Kind;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.engine.history.OpenSessions;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.SlotRanges;
import io.tidemark.engine.time.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * Sums up the sessions that arrived before a moment in a few dozen cohorts, as a solver takes them.
 * The young are told apart slot by slot, and the older are merged ever more coarsely.
 */
final class CohortBuilder {
  private static final int MAX_COHORTS = 36;
  private static final double[] GROWTHS = {0.03, 0.06, 0.12, 0.18, 0.25, 0.35, 0.5};

  /**
   * Slots are read until older ones make up this share of the load; the calendar tells the rest.
   */
  private static final double NEGLIGIBLE_SHARE = 1e-3;

  private static final long MAX_REACH = 3 * Times.DAY;
  private static final long MAX_SLOTS_READ = 20_000;
  private static final int SINGLE_SLOTS_OF_A_BACKLOG = 120;
  private static final double OPEN_COHORT_RATIO = 1.4;

  private static final double MIN_TELLING_STOPS = 5;

  private static final double[] NO_COUNTS = {};

  private final Model model;
  private final SlotHistory history;
  private final long now;

  /** Found on first use. */
  private long reach;

  /** Which slots a cohort is made from. */
  enum Source {
    /** All of them, with the calendar's expectation for the unknown. */
    COUNTS,

    /** None: only the calendar's expectation. */
    CALENDAR
  }

  /** For ages as of {@code now}, which may lie anywhere in the history. */
  CohortBuilder(Model model, SlotHistory history, long now) {
    this.model = model;
    this.history = history;
    this.now = now;
  }

  /** The expected number of these sessions that are in progress. */
  static double load(List<Cohort> cohorts) {
    double load = 0;
    for (Cohort cohort : cohorts) {
      load += cohort.sessions() * SurvivalCache.survival(cohort);
    }
    return load;
  }

  /** All that arrived before a time and may still be in progress. */
  List<Cohort> before(long until, Source source) {
    long from = Math.min(until, history.grid().start(history.grid().index(now - reach())));
    List<Cohort> cohorts = between(from, until, source);
    addFarPast(from, cohorts);
    return cohorts;
  }

  /**
   * Those that may be in progress though their starts weren't recorded, since they came before the
   * recording or in an outage. The ones that updates have told of are left out.
   */
  List<Cohort> unrecorded(long until) {
    SlotGrid grid = history.grid();
    long complete = history.census().completeFrom();
    List<Cohort> cohorts = new ArrayList<>();
    if (complete < recordedFrom() && mayHaveInherited()) {
      List<Cohort> inherited = before(Math.min(until, recordedFrom()), Source.COUNTS);
      addUnheard(inherited, inheritedShare(load(inherited)), Times.NEVER, recordedFrom(), cohorts);
    }
    for (SlotRanges.Gap gap : history.recorded().gaps()) {
      long from = grid.start(gap.from());
      long end = gap.until() > grid.index(until) ? until : grid.start(gap.until());
      if (from < end && complete < end && (now - end < reach() || outlasts(end, now - end))) {
        // The ages in an old outage differ little, so a few cohorts do.
        List<Cohort> missed =
            now - end > end - from
                ? slice(from, end, Source.COUNTS, 1)
                : between(from, end, Source.COUNTS);
        addUnheard(missed, 1, from, end, cohorts);
      }
    }
    return cohorts;
  }

  /** In a steady stream, about as many of those have stopped as there are newer ones still open. */
  private boolean mayHaveInherited() {
    long began = recordedFrom();
    return began >= now
        || (outlasts(began, now - began)
            && (history.census().inherited() > 0 || openBetween(began, now) < MIN_TELLING_STOPS));
  }

  /**
   * The share of the expected sessions from before the recording that were there, judging by their
   * stops. A recording may begin with no sessions at all, as an export by start time does.
   */
  private double inheritedShare(double expectedNow) {
    long began = recordedFrom();
    if (expectedNow < NEGLIGIBLE_SHARE || began >= now) {
      return 1;
    }

    double expectedStops =
        load(new CohortBuilder(model, history, began).before(began, Source.COUNTS)) - expectedNow;
    double stops = (double) history.census().inherited();
    return expectedStops >= MIN_TELLING_STOPS && stops < expectedStops / 2
        ? stops / expectedStops
        : 1;
  }

  private double openBetween(long from, long until) {
    double open = 0;
    for (OpenSessions.Group group : history.open()) {
      open += group.began() >= from && group.began() < until ? (double) group.sessions() : 0;
    }
    return open;
  }

  /** Adds a share of some cohorts, less the open sessions that began in their span. */
  private void addUnheard(
      List<Cohort> cohorts, double share, long from, long until, List<Cohort> into) {
    double heard = openBetween(from, until);
    double factor = heard == 0 ? share : share - heard / load(cohorts);
    if (factor == 1) {
      into.addAll(cohorts);
    } else if (factor > 0) {
      cohorts.forEach(
          cohort ->
              into.add(
                  new Cohort(
                      cohort.kind(),
                      factor * cohort.sessions(),
                      cohort.youngest(),
                      cohort.oldest(),
                      cohort.holding())));
    }
  }

  /** Those that arrived between two times and may still be in progress. */
  List<Cohort> between(long from, long until, Source source) {
    double growth = growthFor((until - from) / history.grid().slot());
    List<Cohort> cohorts = slice(from, until, source, growth);
    cohorts.removeIf(
        cohort ->
            SurvivalCache.survival(cohort.holding(), cohort.youngest(), cohort.youngest()) == 0);
    return cohorts;
  }

  /** Whether the load may hold sessions of a count that is in doubt. */
  boolean hasOddCount() {
    Long odd = history.odd().counts().floorKey(history.grid().index(now - 1));
    return odd != null && now - history.grid().start(odd + 1) < reach();
  }

  /** Every arrival between two times, finely, for a solver that works out a backlog from them. */
  List<Cohort> everyArrival(long from, long until) {
    return slice(from, until, Source.COUNTS, 2.0 / SINGLE_SLOTS_OF_A_BACKLOG);
  }

  /**
   * The same with each slot of the last hour by itself, so that a solver can measure the bursts.
   */
  List<Cohort> everyArrivalInDetail(long from, long until) {
    SlotGrid grid = history.grid();
    long detailed = Math.max(from, grid.start(grid.index(until - Times.HOUR)));
    List<Cohort> cohorts = slice(detailed, until, Source.COUNTS, 0);
    cohorts.addAll(everyArrival(from, detailed));
    return cohorts;
  }

  /** The open sessions that began before a time. */
  List<Cohort> open(long until) {
    List<Cohort> cohorts = new ArrayList<>();
    Share merged = new Share();
    for (OpenSessions.Group group : history.open()) {
      if (group.earliest() >= until) {
        continue;
      }
      if (merged.isUsed()
          && now - merged.from > OPEN_COHORT_RATIO * (double) (now - group.latest())) {
        cohorts.add(cohort(Kind.IN_PROGRESS, merged.amount, merged));
        merged = new Share();
      }
      double sessions = stillOpen(group);
      if (sessions > 0) {
        merged.add(group.earliest(), group.latest(), sessions);
      }
    }
    if (merged.isUsed()) {
      cohorts.add(cohort(Kind.IN_PROGRESS, merged.amount, merged));
    }
    return cohorts;
  }

  /**
   * How many of a group are in progress, given that their stops may have been lost in a silence.
   */
  double stillOpen(OpenSessions.Group group) {
    SlotGrid grid = history.grid();
    double endedUnheard = 0;
    for (SlotRanges.Gap gap : history.recorded().gaps()) {
      long from = grid.start(gap.from());
      long until = gap.until() > grid.index(now) ? now : grid.start(gap.until());
      if (from > group.latest() && from < now && history.census().completeFrom() < until) {
        endedUnheard += survival(group, from) - survival(group, until);
      }
    }
    if (endedUnheard <= 0) {
      return (double) group.sessions();
    }
    double lasting = survival(group, now);
    return (double) group.sessions() * lasting / (lasting + endedUnheard);
  }

  private double survival(OpenSessions.Group group, long time) {
    return model
        .holdingAt(Times.instant(group.began()))
        .survival(Times.seconds(time - group.began()));
  }

  /**
   * Cuts the time into stretches of whole slots, each longer by this share of all that is younger.
   */
  private List<Cohort> slice(long from, long until, Source source, double growth) {
    SlotGrid grid = history.grid();
    List<Cohort> cohorts = new ArrayList<>();
    long first = grid.index(from);
    double[] counts =
        source == Source.COUNTS && from < until
            ? history.inSlots(first, grid.indexFrom(until))
            : NO_COUNTS;
    long covered = 0;
    for (long end = until; end > from; ) {
      long width = widthAfter(covered, growth);
      long start = Math.max(from, grid.start(grid.indexFrom(end) - width));
      addStretch(start, end, first, counts, cohorts);
      covered += width;
      end = start;
    }
    return cohorts;
  }

  /** Takes the counts of the slots from a first one on. Those beyond them are unknown. */
  private void addStretch(
      long from, long until, long first, double[] counts, List<Cohort> cohorts) {
    SlotGrid grid = history.grid();
    Share known = new Share();
    Share unknown = new Share();
    long slot = grid.index(from);
    long length = grid.slot();
    long slotEnd = grid.start(slot + 1);
    int index = (int) Math.min(counts.length, slot - first);
    for (long start = from, end; start < until; start = end, slotEnd += length, index++) {
      boolean read = index < counts.length;
      end = read && slotEnd < until ? slotEnd : until;
      double count = read ? counts[index] : Double.NaN;
      if (count > 0) {
        known.add(
            start,
            end,
            end - start == length ? count : count * ((double) (end - start) / (double) length));
      } else if (Double.isNaN(count)) {
        unknown.add(start, end, (double) (end - start));
      }
    }
    if (known.isUsed()) {
      cohorts.add(cohort(Kind.ARRIVED, known.amount, known));
    }
    if (unknown.isUsed()) {
      cohorts.add(
          cohort(Kind.EXPECTED, rate(unknown.from, unknown.until) * unknown.amount, unknown));
    }
  }

  /** One cohort for a heavy tail's share, at the rate of the time just before the slots read. */
  private void addFarPast(long until, List<Cohort> cohorts) {
    HoldingLaw holding = model.holdingAt(Times.instant(until));
    double youngest = Times.seconds(now - until);
    double beyond = SurvivalCache.shareBeyond(holding, youngest);
    if (beyond <= 1e-9) {
      return;
    }
    double oldest = 2 * youngest;
    for (int doublings = 0;
        doublings < 30 && SurvivalCache.shareBeyond(holding, oldest) > beyond / 100;
        doublings++) {
      oldest *= 2;
    }
    double perSecond = rate(until - Math.min(now - until, Times.DAY), until) * Times.SECOND;
    cohorts.add(
        new Cohort(Kind.EXPECTED, perSecond * (oldest - youngest), youngest, oldest, holding));
  }

  /** The age up to which arrivals are read slot by slot. */
  private long reach() {
    if (reach == 0) {
      reach = findReach();
    }
    return reach;
  }

  private long findReach() {
    long slot = history.grid().slot();
    long longest = Math.min(Math.max(MAX_REACH, slot), MAX_SLOTS_READ * slot);
    if (model.holdingAt(Times.instant(now)) instanceof HoldingLaw.Deterministic fixed) {
      // No cohort then mixes sessions that have ended with those that have not.
      return Math.min(longest, (long) Math.ceil(fixed.value() * Times.SECOND));
    }
    long age = slot;
    while (age < longest && (outlasts(now, age) || outlasts(now - age, age))) {
      age = Math.min(longest, 2 * age);
    }
    return age;
  }

  private boolean outlasts(long arrival, long age) {
    HoldingLaw holding = model.holdingAt(Times.instant(arrival));
    return SurvivalCache.shareBeyond(holding, Times.seconds(age)) > NEGLIGIBLE_SHARE;
  }

  private long recordedFrom() {
    OptionalLong first = history.recorded().first();
    return first.isPresent() ? history.grid().start(first.getAsLong()) : Times.FOREVER;
  }

  /** The arrivals per millisecond that the calendar expects. */
  private double rate(long from, long until) {
    return model.expectedArrivals(Times.instant(from), Times.instant(until))
        / (double) (until - from);
  }

  private Cohort cohort(Kind kind, double sessions, Share ages) {
    return new Cohort(
        kind,
        sessions,
        Times.seconds(now - ages.until),
        Times.seconds(now - ages.from),
        model.holdingAt(Times.instant((ages.from + ages.until) / 2)));
  }

  /** The slowest growth with which the cohorts cover this many slots. */
  private static double growthFor(long slots) {
    for (double growth : GROWTHS) {
      long covered = 0;
      for (int cohort = 0; cohort < MAX_COHORTS; cohort++) {
        covered += widthAfter(covered, growth);
      }
      if (covered > slots) {
        return growth;
      }
    }
    return 1;
  }

  private static long widthAfter(long covered, double growth) {
    return Math.max(1, (long) (growth * (double) covered));
  }

  /** An amount, and the range of times that it is spread over. */
  private static final class Share {
    long from = Times.FOREVER;
    long until = Times.NEVER;
    double amount;

    void add(long start, long end, double more) {
      from = start < from ? start : from;
      until = end > until ? end : until;
      amount += more;
    }

    boolean isUsed() {
      return amount > 0;
    }
  }
}
