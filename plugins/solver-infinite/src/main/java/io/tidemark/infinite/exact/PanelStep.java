package io.tidemark.infinite.exact;

/** Solves the equation over one panel in one step. */
interface PanelStep {
  /** Roughly the operations for one point. */
  double cost();

  Propagators over(FrequencyBand band, ArrayPool pool);
}
