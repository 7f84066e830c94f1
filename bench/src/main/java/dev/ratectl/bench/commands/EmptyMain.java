package dev.ratectl.bench.commands;

/** A program that does nothing, as the baseline for a cold start. */
final class EmptyMain {
  private EmptyMain() {}

  public static void main(String[] args) {}
}
