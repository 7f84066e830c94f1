package dev.ratectl.gateway.http;

import jakarta.servlet.ReadListener;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.coyote.ActionCode;
import org.apache.coyote.Adapter;
import org.apache.coyote.AsyncContextCallback;
import org.apache.coyote.ContinueResponseTiming;
import org.apache.coyote.InputBuffer;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.tomcat.util.net.SocketEvent;
import org.jspecify.annotations.Nullable;

/**
 * Passes a request on only when its whole body has arrived, and holds no thread until then. It uses
 * the steps by which a servlet would start an asynchronous read and then dispatch the request, so
 * the routes behind it can read as if they were blocking. It serves one connection at a time.
 */
final class BodyBufferingAdapter implements Adapter {
  /** What the adapter tells the connection that it serves, and asks of it. */
  interface Connection {
    void onRequestHeaders(Response response);

    void awaitBody();

    /** Returns false if the client was cut off for being slow. */
    boolean stopAwaitingRequest();
  }

  private final Adapter routes;
  private final Connection connection;
  private @Nullable BufferedBody pendingBody;
  private @Nullable InputBuffer socketInput;

  BodyBufferingAdapter(Adapter routes, Connection connection) {
    this.routes = routes;
    this.connection = connection;
  }

  @Override
  public void service(Request request, Response response) throws Exception {
    pendingBody = null;
    if (socketInput != null) {
      request.setInputBuffer(socketInput);
      socketInput = null;
    }
    connection.onRequestHeaders(response);
    if (response.isError() || hasArrived(request)) {
      connection.stopAwaitingRequest();
      serve(request, response);
    } else if (isNotWorthReading(request)) {
      connection.stopAwaitingRequest();
      serveWithoutBody(request, response, tooLarge());
    } else {
      startReading(request, response);
    }
  }

  private static boolean hasArrived(Request request) {
    long length = request.getContentLengthLong();
    if (length <= 0) {
      return request.getMimeHeaders().getValue("Transfer-Encoding") == null;
    }
    request.action(ActionCode.AVAILABLE, true);
    return request.getAvailable() >= length;
  }

  /** A client that sent {@code Expect: 100-continue} has not begun to send its body. */
  private static boolean isNotWorthReading(Request request) {
    return request.getContentLengthLong()
        > (request.hasExpectation()
            ? JsonBodyParser.MAX_BYTES
            : JsonBodyParser.MAX_DISCARDED_BYTES);
  }

  private void startReading(Request request, Response response) {
    response.action(ActionCode.ACK, ContinueResponseTiming.ALWAYS);
    pendingBody = new BufferedBody();
    connection.awaitBody();
    request.setRequestThread();
    try {
      request.action(ActionCode.ASYNC_START, IgnoredCallbacks.INSTANCE);
      request.action(ActionCode.ASYNC_SETTIMEOUT, -1L);
      request.setReadListener(IgnoredCallbacks.INSTANCE);
      request.action(ActionCode.DISPATCH_READ, null);
    } finally {
      request.clearRequestThread();
    }
  }

  @Override
  public boolean asyncDispatch(Request request, Response response, SocketEvent event)
      throws Exception {
    BufferedBody body = pendingBody;
    if (body == null) {
      return routes.asyncDispatch(request, response, event);
    }
    if (event != SocketEvent.OPEN_READ) {
      pendingBody = null;
      return false;
    }
    ClientErrorException failure = null;
    try {
      if (!readAvailable(request, body)) {
        return true;
      }
    } catch (ClientErrorException tooLarge) {
      failure = tooLarge;
    } catch (IOException e) {
      failure =
          connection.stopAwaitingRequest()
              ? ClientErrorException.incompleteBody()
              : ClientErrorException.lateBody();
    }
    stopReading(request);
    if (failure != null) {
      serveWithoutBody(request, response, failure);
      return true;
    }
    socketInput = request.getInputBuffer();
    request.setInputBuffer(body);
    serve(request, response);
    if (!ask(request, ActionCode.ASYNC_IS_ASYNC)) {
      // After a dispatch, Tomcat does not flush the last response of a connection.
      response.action(ActionCode.CLOSE, null);
    }
    return true;
  }

  /** Returns true at the end of the body. Otherwise Tomcat dispatches again when more arrives. */
  private static boolean readAvailable(Request request, BufferedBody body) throws IOException {
    do {
      if (!body.readPiece(request) || request.isFinished()) {
        return true;
      }
      if (body.received() > JsonBodyParser.MAX_DISCARDED_BYTES) {
        throw tooLarge();
      }
    } while (ask(request, ActionCode.NB_READ_INTEREST));
    return false;
  }

  private void stopReading(Request request) {
    pendingBody = null;
    connection.stopAwaitingRequest();
    request.setRequestThread();
    try {
      request.action(ActionCode.ASYNC_DISPATCH, null);
      request.action(ActionCode.ASYNC_DISPATCHED, null);
    } finally {
      request.clearRequestThread();
    }
  }

  /** The routes still answer, since some need no body. The connection is then closed. */
  private void serveWithoutBody(Request request, Response response, ClientErrorException failure)
      throws Exception {
    request.setAttribute(HttpListener.BODY_FAILURE, failure);
    request.setExpectation(false);
    response.setHeader("Connection", "close");
    serve(request, response);
    response.action(ActionCode.CLOSE, null);
    request.action(ActionCode.DISABLE_SWALLOW_INPUT, null);
  }

  private void serve(Request request, Response response) throws Exception {
    try {
      routes.service(request, response);
    } catch (IOException clientGone) {
      // Tomcat would log a stack trace for each client that leaves or is cut off.
      response.action(ActionCode.CLOSE_NOW, clientGone);
    }
  }

  private static ClientErrorException tooLarge() {
    return ClientErrorException.tooLarge(JsonBodyParser.MAX_BYTES);
  }

  private static boolean ask(Request request, ActionCode question) {
    AtomicBoolean answer = new AtomicBoolean();
    request.action(question, answer);
    return answer.get();
  }

  @Override
  public boolean prepare(Request request, Response response) throws Exception {
    return routes.prepare(request, response);
  }

  @Override
  public void log(Request request, Response response, long nanos) {
    routes.log(request, response, nanos);
  }

  @Override
  public void checkRecycled(Request request, Response response) {
    routes.checkRecycled(request, response);
  }

  @Override
  public String getDomain() {
    return routes.getDomain();
  }

  /** Tomcat reads without blocking only if it has these, but every event reaches the adapter. */
  private enum IgnoredCallbacks implements AsyncContextCallback, ReadListener {
    INSTANCE;

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public void fireOnComplete() {}

    @Override
    public void incrementInProgressAsyncCount() {}

    @Override
    public void decrementInProgressAsyncCount() {}

    @Override
    public void onDataAvailable() {}

    @Override
    public void onAllDataRead() {}

    @Override
    public void onError(Throwable failure) {}
  }
}
