package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Request;

/** A request from a log, with its time in epoch milliseconds. It has no plan. */
public record LogRequest(long millis, Request request) {}
