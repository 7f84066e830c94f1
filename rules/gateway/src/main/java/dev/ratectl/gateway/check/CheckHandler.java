package dev.ratectl.gateway.check;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;

/** What answers the check port's requests. It runs on an event loop, so it must never block. */
interface CheckHandler {
  /**
   * Starts to answer a request.
   *
   * @param eventLoop the connection's own thread, for work that follows a wait
   * @throws dev.ratectl.gateway.http.ClientErrorException to refuse the request
   */
  CompletionStage<CheckResponse> serve(CheckRequest request, Executor eventLoop);
}
