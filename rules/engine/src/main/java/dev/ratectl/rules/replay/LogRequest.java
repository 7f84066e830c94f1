package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Request;

/** A request from a log, at its time in milliseconds since 1970. It has no plan. */
public record LogRequest(long millis, Request request) {}
