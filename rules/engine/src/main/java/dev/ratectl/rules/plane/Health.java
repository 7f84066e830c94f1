package dev.ratectl.rules.plane;

/** Whether each store is reachable. */
public record Health(StoreHealth redis, StoreHealth mongo) {}
