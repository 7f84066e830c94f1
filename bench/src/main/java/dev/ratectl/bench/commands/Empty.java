package dev.ratectl.bench.commands;

/** The least that a JVM can do, which is the yardstick for a cold start. */
final class Empty {
  private Empty() {}

  public static void main(String[] args) {}
}
