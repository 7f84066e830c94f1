package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.model.Request;

/** What a filter asks: the enforcer, through the meters if the application has Micrometer. */
@FunctionalInterface
interface RequestDecider {
  Decision decide(Request request, long cost);
}
