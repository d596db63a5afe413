package io.tidemark.engine;

import io.tidemark.api.decode.Observation;
import io.tidemark.api.fit.Fitter;
import io.tidemark.api.fit.History;
import io.tidemark.api.fit.Model;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.engine.forecast.CapacityTarget;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastIssuer;
import io.tidemark.engine.forecast.ForecastIssuer.Issue;
import io.tidemark.engine.group.GroupHistory;
import io.tidemark.engine.group.GroupStatus;
import io.tidemark.engine.group.MemberReport;
import io.tidemark.engine.group.Membership;
import io.tidemark.engine.growth.GrowthTracker;
import io.tidemark.engine.history.LoadMeasurements.Measurement;
import io.tidemark.engine.history.Rejection;
import io.tidemark.engine.history.StreamHistory;
import io.tidemark.engine.history.StreamKind;
import io.tidemark.engine.level.LevelModel;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.settings.CapacityPlan;
import io.tidemark.engine.settings.SolverKind;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockSource;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.status.Diagnostics;
import io.tidemark.engine.status.Readiness.State;
import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.Times;
import io.tidemark.engine.training.FitSchedule;
import io.tidemark.engine.training.LevelTrainer;
import io.tidemark.engine.training.ModelTrainer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Predicate;

/**
 * One stream's engine: a deterministic function of its settings, its observations, and the ticks
 * that say what time it is. It is for one thread; its {@link #snapshot}s are for any.
 */
public final class StreamEngine {
  private static final String HEAD_BLOCK = "head";

  /** While a backfill goes on, the model is refitted at most this often. */
  private static final long BACKFILL_PAUSE = 5 * Times.SECOND;

  /** A group waits this much longer than its members, for their reports. */
  private static final long GROUP_GRACE = 30 * Times.SECOND;

  private final String stream;
  private final StreamSettings settings;

  private final StreamHistory streamHistory;
  private final ModelTrainer trainer;
  private final LevelTrainer levelTrainer;
  private final ForecastIssuer issuer;
  private final CapacityTarget target;
  private final Membership membership = new Membership();
  private final GroupHistory members;
  private final GrowthTracker growth;

  // A stream's records can change its kind, so it has what every kind needs.
  private final ArrivalStream arrivals;
  private final LevelStream levels;
  private final GroupStream group;

  /** The longest slot that the settings ever gave; the history can't become finer again. */
  private long configuredSlot;

  private long issued = Times.NEVER;
  private long lastReceived = Times.NEVER;
  private byte[] storedHead = new byte[0];

  // What follows isn't stored, since the first tick after a restart gives it again.
  private boolean ticked;
  private long lastFitTick = Times.NEVER;
  private long lastUnloaded = Times.NEVER;
  private IssueResult latest =
      IssueResult.without(State.LEARNING, "Starting: the first forecast is on its way.");

  public StreamEngine(
      String stream, StreamSettings settings, Fitter fitter, Forecaster forecaster) {
    this.stream = stream;
    this.settings = settings;

    long betweenMarks = FitSchedule.staggerOf(stream);
    long stagger = Times.floor(betweenMarks, Times.MARK);
    // In a replay a group hears from its members only at the marks.
    long fitStagger = isGroup() ? stagger : betweenMarks;
    streamHistory = new StreamHistory(settings.slot(), settings.history(), settings.lostAfter());
    trainer = new ModelTrainer(settings, fitter, SolverKind.of(forecaster), fitStagger);
    levelTrainer = new LevelTrainer(settings, trainer.schedule());
    members = new GroupHistory(settings);
    growth = new GrowthTracker(settings, stagger);
    issuer = new ForecastIssuer(settings, forecaster, stagger);
    target = new CapacityTarget(settings);
    arrivals =
        new ArrivalStream(
            settings, SolverKind.of(forecaster), streamHistory, trainer, issuer, growth);
    LevelIssuer levelIssuer = new LevelIssuer(settings, levelTrainer, issuer);
    levels = new LevelStream(settings, streamHistory, levelIssuer, growth);
    group = new GroupStream(settings, members, levelIssuer, growth);
    configuredSlot = settings.slot().toMillis();
  }

  /**
   * Continues from the blocks that {@link #takeChanges} gave. Changed settings take effect, and the
   * history is kept.
   *
   * @throws BadInputException if a later release wrote the blocks, or they are damaged
   */
  public static StreamEngine restore(
      String stream,
      StreamSettings settings,
      Fitter fitter,
      Forecaster forecaster,
      Map<String, byte[]> blocks) {
    StreamEngine engine = new StreamEngine(stream, settings, fitter, forecaster);
    BlockReader.find(blocks, HEAD_BLOCK).ifPresent(head -> engine.restoreFrom(head, blocks));
    return engine;
  }

  /** Takes an observation with the time at which it became known, or says why it can't. */
  public Optional<Rejection> accept(Observation observation, Instant received) {
    if (isGroup()) {
      return Optional.of(Rejection.ofGroupName(stream));
    }
    boolean level = isLevel();
    long slot = streamHistory.grid().slot();
    Optional<Rejection> rejection = streamHistory.accept(observation, received);
    if (rejection.filter(Rejection::isTooOld).isPresent()
        && growth.acceptOlder(observation, received.toEpochMilli())) {
      lastReceived = Math.max(lastReceived, received.toEpochMilli());
      membership.startOver();
      return Optional.empty();
    }
    if (rejection.isEmpty()) {
      lastReceived = Math.max(lastReceived, received.toEpochMilli());
      growth.noteRecord(observation, lastReceived);
      long known = streamHistory.completion(observation, lastReceived);
      trainer.schedule().noteRecord(known);
      membership.noteRecord(known);
      if (streamHistory.grid().slot() != slot || isLevel() != level) {
        trainer.schedule().requestFit();
      }
    }
    return rejection;
  }

  /** Takes the report of a member of this group. */
  public void accept(MemberReport report) {
    members.accept(report);
    lastReceived = Math.max(lastReceived, report.issued());
    if (report.whole()) {
      growth.acceptMember(report.member(), report.weeks());
      trainer.schedule().requestFit();
    }
  }

  /** Drops the streams that are no longer members of this group, as after a change of settings. */
  public void retainMembers(Predicate<String> isMember) {
    if (members.retain(isMember)) {
      growth.retainMembers(isMember);
      trainer.schedule().requestFit();
    }
  }

  /** Makes the next report hold the whole history, for a group that lacks it. */
  public void reportAgain() {
    membership.startOver();
  }

  /** What this stream has to tell the groups that it is in. Call it after each tick. */
  public Optional<MemberReport> takeReport(List<String> groups) {
    if (!ticked || isGroup() || (latest.issue().isEmpty() && !isLevel())) {
      return Optional.empty();
    }
    MemberReporter reporter =
        new MemberReporter(stream, settings, streamHistory, growth, kind(), issued);
    return membership
        .takeDue(groups, reporter::historyStart, issued, kind().step())
        .map(span -> reporter.report(span, latest.issue(), provisioned()));
  }

  public StreamSettings settings() {
    return settings;
  }

  /** The time between forecasts: a minute, or the slot if several of them make up a minute. */
  public Duration cadence() {
    long slot = streamHistory.grid().slot();
    return Duration.ofMillis(Times.MINUTE % slot == 0 ? slot : Times.MINUTE);
  }

  /** The time of the next scheduled fit, which like a mark changes the later forecasts. */
  public Instant nextFit() {
    return Times.instant(trainer.schedule().next());
  }

  /** Whether a {@link #tick} has anything to do. */
  public boolean due(Instant now) {
    return !ticked
        || issueTime(now) > issued
        || (trainer.schedule().isBackfilled()
            && now.toEpochMilli() - lastFitTick >= BACKFILL_PAUSE);
  }

  /** Says what time it is, and gives the new forecast if one was due and could be made. */
  public Optional<Forecast> tick(Instant now) {
    if (!due(now)) {
      return Optional.empty();
    }
    Optional<Model> before = trainer.model();
    Optional<LevelModel> levelBefore = levelTrainer.model();
    Optional<Forecast> forecast = issue(Times.instant(issueTime(now)));
    if (!trainer.model().equals(before)
        || !levelTrainer.model().equals(levelBefore)
        || trainer.failure().isPresent()) {
      lastFitTick = now.toEpochMilli();
    }
    return forecast;
  }

  /** Forecasts from this very time, without a grace. Time doesn't go back for an earlier one. */
  public Optional<Forecast> issue(Instant time) {
    long previous = issued;
    issued = Math.max(issued, time.toEpochMilli());
    ticked = true;
    streamHistory.advance(issued, issued + cadence().toMillis(), settings.grace().toMillis());
    if (trainer.schedule().isBackfilled()) {
      membership.startOver();
    }
    try {
      latest = kind().issue(issued, previous);
    } catch (RuntimeException failure) {
      latest =
          IssueResult.without(
              State.FAILED, "No forecast could be made: " + Diagnostics.describe(failure));
    }
    latest
        .issue()
        .ifPresent(
            issue ->
                target.update(
                    issued, issue.forecast().leadTimeNeed(), latest.load().orElse(issue.load())));
    return latest.issue().map(Issue::forecast);
  }

  /** Whether the load is read, and not inferred from arrivals. */
  public boolean isLevel() {
    return isGroup() || streamHistory.kind() == StreamKind.LEVEL;
  }

  /** The load at the marks that the latest forecast settled, in order. */
  public List<Outcome> outcomes() {
    return latest.issue().map(Issue::outcomes).orElse(List.of());
  }

  /** The slots up to the latest forecast. */
  public History history() {
    return ticked ? streamHistory.historyAt(issued) : streamHistory.wholeSlots();
  }

  public StreamSnapshot snapshot() {
    Optional<Issue> issue = latest.issue();
    Optional<Measurement> measured = arrivals.measurement(issued, Times.FOREVER);
    return new StreamSnapshot(
        stream,
        settings,
        Duration.ofMillis(kind().step()),
        isLevel(),
        kind().unit(),
        group.status(),
        latest.readiness(),
        warnings(),
        streamHistory.arrivals(),
        provisioned(),
        measured.isPresent() && !isLevel()
            ? OptionalDouble.of((double) measured.get().sessions())
            : latest.load(),
        targetUnits(),
        Times.ifEver(isGroup() ? lastReceived : streamHistory.lastObservation()),
        Times.ifEver(kind().fitted()),
        issuer.scores(),
        issuer.overrunScores(),
        growth.growth(),
        trainer.model().filter(model -> !isLevel()),
        issue.map(Issue::forecast),
        streamHistory.export(issued),
        issue.map(Issue::queries));
  }

  /** Whether no record has been accepted for so long that the stream should be dropped. */
  public boolean forgotten(Instant now) {
    return !isGroup() && now.toEpochMilli() - lastReceived > settings.forgetAfter().toMillis();
  }

  /** The sessions held in memory one by one: the open, and the ended that may be repeated. */
  public int heldSessions() {
    return streamHistory.sessions().held();
  }

  /** Frees a few of the ended sessions early, oldest first, and says whether there were any. */
  public boolean forgetSomeEndedSessions() {
    return streamHistory.sessions().forgetSomeEnded();
  }

  /** The blocks that changed since the last call, by name. An empty one is to be deleted. */
  public Map<String, byte[]> takeChanges() {
    Map<String, byte[]> changes = new HashMap<>();
    BlockWriter out = new BlockWriter();
    out.whole(configuredSlot);
    out.whole(issued);
    out.whole(lastReceived);
    streamHistory.save(out);
    trainer.save(out);
    byte[] head = out.toBytes();
    if (!Arrays.equals(head, storedHead)) {
      changes.put(HEAD_BLOCK, head);
      storedHead = head;
    }
    streamHistory.takeChanges(changes);
    trainer.takeChanges(changes);
    levelTrainer.takeChanges(changes);
    membership.takeChanges(changes);
    members.takeChanges(changes);
    growth.takeChanges(changes);
    issuer.takeChanges(changes);
    target.takeChanges(changes);
    return changes;
  }

  /**
   * Saves memory between forecasts: packs the curve, and drops the history that no forecast has
   * read for a minute. No result changes.
   *
   * @param source has all that {@link #takeChanges} has given, and will have what it gives later
   */
  public void unload(BlockSource source) {
    issuer.pack();
    latest = latest.map(issuer::pack);
    boolean hasModel = trainer.model().isPresent() || levelTrainer.model().isPresent();
    // A service that is behind takes records for minutes between two forecasts, and must keep what
    // they read.
    long minute = Times.floor(hasModel ? issued : Math.max(issued, lastReceived), Times.MINUTE);
    if (minute != lastUnloaded) {
      lastUnloaded = minute;
      streamHistory.unload(source);
    }
  }

  private void restoreFrom(BlockReader head, Map<String, byte[]> blocks) {
    configuredSlot = Math.max(configuredSlot, head.whole());
    issued = head.whole();
    lastReceived = head.whole();
    streamHistory.restore(head, blocks);
    trainer.restore(head, blocks);
    BlockReader.find(blocks, LevelTrainer.BLOCK).ifPresent(levelTrainer::restore);
    issuer.restore(blocks);
    BlockReader.find(blocks, CapacityTarget.BLOCK).ifPresent(target::restore);
    BlockReader.find(blocks, Membership.BLOCK).ifPresent(membership::restore);
    members.restore(blocks);
    growth.restore(blocks);
    if (configuredSlot > streamHistory.grid().slot()) {
      streamHistory.coarsen(new SlotGrid(configuredSlot, streamHistory.grid().offset()));
    }
  }

  private boolean isGroup() {
    return settings.group().isPresent();
  }

  private StreamForecaster kind() {
    if (isGroup()) {
      return group;
    }
    return isLevel() ? levels : arrivals;
  }

  /** The same as a {@link #snapshot} has, at a fraction of its cost. So are the next two. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(latest.warnings());
    warnings.addAll(kind().warnings(issued, lastReceived));
    if (settings.slot().toMillis() < configuredSlot) {
      warnings.add(Diagnostics.finerSlot(settings.slot(), streamHistory.grid().slot()));
    }
    return warnings;
  }

  public OptionalLong targetUnits() {
    return latest.issue().isPresent() ? target.units() : OptionalLong.empty();
  }

  public Optional<GroupStatus> groupStatus() {
    return group.status();
  }

  private OptionalDouble provisioned() {
    return CapacityPlan.of(settings, issued, kind().capacity()).inPlace(issued);
  }

  private long issueTime(Instant now) {
    long grace = settings.grace().toMillis() + (isGroup() ? GROUP_GRACE : 0);
    return Times.floor(now.toEpochMilli() - grace, cadence().toMillis());
  }
}
