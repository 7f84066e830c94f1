package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.model.Request;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;

/** What a filter asks: the enforcer, through the meters if the application has Micrometer. */
record RequestDecider(
    BiFunction<Request, Long, Decision> blocking,
    BiFunction<Request, Long, CompletionStage<Decision>> async) {

  private static final long COST = 1;

  Decision decide(Request request) {
    return blocking.apply(request, COST);
  }

  CompletionStage<Decision> decideAsync(Request request) {
    return async.apply(request, COST);
  }
}
