package dev.ratectl.bench.decisions;

import dev.ratectl.bench.lab.LoadThreads;

/** How many decisions are in flight at full load, and whether each of them blocks a thread. */
record DecisionLoad(int inFlight, boolean blocking) {
  static final DecisionLoad MANY_THREADS = new DecisionLoad(LoadThreads.THREADS, true);
  static final DecisionLoad FEW_THREADS = new DecisionLoad(8, true);
  static final DecisionLoad ASYNC = new DecisionLoad(LoadThreads.THREADS, false);
}
