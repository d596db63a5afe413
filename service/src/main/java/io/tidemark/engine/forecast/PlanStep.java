package io.tidemark.engine.forecast;

import java.time.Instant;

/**
 * One step of a plan.
 *
 * @param mean the expected load, averaged over the step
 * @param capacity the highest that any part of the step needs, on either basis
 */
public record PlanStep(Instant from, Instant to, double mean, double capacity) {}
