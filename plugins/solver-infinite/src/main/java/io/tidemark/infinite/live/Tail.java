package io.tidemark.infinite.live;

/** P(N > level), which never rises. It is immutable. */
sealed interface Tail permits TailCurve, ExpandedTail {
  double above(long level);

  /** The lowest level, −1 or more, whose tail is below epsilon. */
  long firstBelow(double epsilon);
}
