package dev.ratectl.rules.plane;

/** Whether each store answers. */
public record Health(StoreHealth redis, StoreHealth mongo) {}
