package io.tidemark.finite.grid;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.solve.Basis;
import io.tidemark.finite.model.OperationBudget;
import io.tidemark.finite.model.WaitingRoom;
import io.tidemark.finite.offered.OfferedDemand;
import io.tidemark.finite.offered.OfferedOccupancy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A finite system at one lead, for any number of servers: its groups of phases, mixed. Not
 * thread-safe.
 */
final class QueueAtLead {
  /** A group this unlikely changes no outage that anyone asks for. */
  private static final double UNLIKELY = 1e-13;

  final OfferedOccupancy offered;
  private final List<GroupTraffic> groups;
  private final double lead;
  private final WaitingRoom room;
  private final List<RecentPast> pasts = new ArrayList<>();

  QueueAtLead(OfferedDemand demand, List<GroupTraffic> groups, double lead, WaitingRoom room) {
    this.groups = groups;
    this.lead = lead;
    this.room = room;
    offered = demand.at(lead);
  }

  static List<GroupTraffic> groups(OfferedDemand demand, List<Cohort> cohorts) {
    return IntStream.range(0, demand.groups().size())
        .mapToObj(
            group ->
                new GroupTraffic(
                    demand.groups().get(group), cohorts, demand.load(), demand.ceiling(group)))
        .toList();
  }

  /** See {@link GroupQueue} for {@code always}. */
  QueueFigures with(
      long servers,
      boolean always,
      List<Double> waits,
      GroupQueue.GridEffort effort,
      OperationBudget budget) {
    QueueFigures sum = QueueFigures.zero(waits.size());
    for (RecentPast past : pasts()) {
      GroupQueue queue = new GroupQueue(past, (double) servers, room, always, effort, budget);
      List<QueueFigures> solved = queue.isRoomy() ? List.of() : queue.solve(waits);
      for (int index = 0; index < past.traffic.phases.length; index++) {
        int phase = past.traffic.phases[index];
        QueueFigures figures =
            solved.isEmpty() ? roomy(past, index, (double) servers, waits) : solved.get(index);
        sum =
            sum.plus(
                figures, offered.share(phase, Basis.TIME), offered.share(phase, Basis.ARRIVAL));
      }
    }
    return sum;
  }

  private List<RecentPast> pasts() {
    if (pasts.isEmpty()) {
      for (GroupTraffic group : groups) {
        if (Arrays.stream(group.phases).mapToDouble(phase -> offered.share(phase, Basis.TIME)).sum()
            > UNLIKELY) {
          pasts.add(new RecentPast(group, lead));
        }
      }
    }
    return pasts;
  }

  /** So far out the servers hardly change the load. Without room, it is cut off at them. */
  private QueueFigures roomy(RecentPast past, int index, double servers, List<Double> waits) {
    int phase = past.traffic.phases[index];
    double cutOff = room.room() == 0 ? offered.exceeded(phase, servers, Basis.TIME) : 0;
    double time = Math.max(0, offered.exceeded(phase, servers - 1, Basis.TIME) - cutOff);
    double arrival = Math.max(time, offered.exceeded(phase, servers, Basis.ARRIVAL) - cutOff);
    double draining =
        Math.max(1, servers - past.lastWindow.load(index))
            / past.lastWindow.holding()
            / (1 + past.lastWindow.phases().get(index).meanAhead());
    double rate = room.room() == 0 ? 0 : Math.min(draining, room.retryRate());
    double meanWait = rate > 0 ? arrival / rate : 0;
    return new QueueFigures(
        past.atLead.get(index).mean(),
        meanWait * past.lastWindow.phases().get(index).rate(),
        time,
        arrival,
        room.room() == 0 ? arrival : 0,
        meanWait,
        waits.stream().map(wait -> time * Math.exp(-rate * wait)).toList(),
        waits.stream().map(wait -> arrival * Math.exp(-rate * wait)).toList());
  }
}
