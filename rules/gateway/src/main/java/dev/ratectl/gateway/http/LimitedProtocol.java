package dev.ratectl.gateway.http;

import java.io.IOException;
import org.apache.coyote.Processor;
import org.apache.coyote.Response;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.coyote.http11.Http11Processor;
import org.apache.tomcat.util.net.AbstractEndpoint.Handler.SocketState;
import org.apache.tomcat.util.net.SocketEvent;
import org.apache.tomcat.util.net.SocketWrapperBase;
import org.apache.tomcat.util.threads.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Tomcat's HTTP/1.1, which also tells each {@link ClientChannel} what the port is waiting for. */
final class LimitedProtocol extends Http11NioProtocol {
  /** A client that pipelines its requests keeps its thread for as long as it has another. */
  private static final int MAX_REQUESTS_WHILE_OTHERS_WAIT = 32;

  LimitedProtocol(String portName, ConnectionLimits limits) {
    super(new LimitedEndpoint(portName, limits));
    // A response that its client does not read holds a thread, so as many again are spared.
    setMaxThreads(2 * limits.unreadResponses());
    setMaxConnections(limits.connections());
    setAcceptCount(ConnectionLimits.ACCEPT_BACKLOG);
    setConnectionTimeout((int) limits.transferTimeout().toMillis());
    setKeepAliveTimeout((int) limits.idleTimeout().toMillis());
    getEndpoint().getSocketProperties().setTxBufSize(ConnectionLimits.SEND_BUFFER_BYTES);
  }

  @Override
  protected Processor createProcessor() {
    ConnectionState state = new ConnectionState();
    return new Http11Processor(this, new BodyBufferingAdapter(getAdapter(), state)) {
      @Override
      public SocketState process(SocketWrapperBase<?> socket, SocketEvent event)
          throws IOException {
        state.begin(socket);
        try {
          return super.process(socket, event);
        } finally {
          state.stopAwaitingReader();
        }
      }

      @Override
      public SocketState service(SocketWrapperBase<?> socket) throws IOException {
        SocketState next = super.service(socket);
        if (next == SocketState.LONG && !isAsync()) {
          state.awaitRestOfRequest();
        }
        return next;
      }

      /**
       * At the end of a chunked body, Tomcat raises a read event from within the read. The adapter
       * sees the end anyway, and would otherwise serve the request twice.
       */
      @Override
      protected void executeDispatches() {
        clearDispatches();
      }
    };
  }

  /** The connection that one processor is serving. */
  private final class ConnectionState implements BodyBufferingAdapter.Connection {
    private @Nullable SocketWrapperBase<?> socket;
    private int requestsOnThisThread;

    void begin(SocketWrapperBase<?> socket) {
      this.socket = socket;
      requestsOnThisThread = 0;
    }

    @Override
    public void onRequestHeaders(Response response) {
      stopAwaitingReader();
      if (++requestsOnThisThread >= MAX_REQUESTS_WHILE_OTHERS_WAIT
          && getExecutor() instanceof ThreadPoolExecutor workers
          && workers.getSubmittedCount() > workers.getMaximumPoolSize()) {
        response.setHeader("Connection", "close");
      }
    }

    @Override
    public void awaitBody() {
      if (socket != null) {
        // Tomcat's timeout would close the connection just ahead of the deadline, with no 408.
        socket.setReadTimeout(getKeepAliveTimeout());
      }
      awaitRestOfRequest();
    }

    void awaitRestOfRequest() {
      if (channel() instanceof ClientChannel client) {
        client.awaitRestOfRequest();
      }
    }

    @Override
    public boolean stopAwaitingRequest() {
      return channel() instanceof ClientChannel client && client.stopAwaitingRequest();
    }

    void stopAwaitingReader() {
      if (channel() instanceof ClientChannel client) {
        client.stopAwaitingReader();
      }
    }

    private @Nullable Object channel() {
      return socket == null ? null : socket.getSocket();
    }
  }
}
