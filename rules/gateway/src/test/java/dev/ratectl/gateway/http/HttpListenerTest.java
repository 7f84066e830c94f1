package dev.ratectl.gateway.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.catalina.connector.InputBuffer;
import org.apache.coyote.Adapter;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.apache.tomcat.util.net.SocketEvent;

class HttpListenerTest extends ConnectionLimitsSuite {
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private HttpListener listener;

  @Override
  protected long connectionCount() {
    return listener.protocol().getConnectionCount();
  }

  @Override
  protected void stopServer() throws Exception {
    listener.protocol().stop();
    listener.protocol().destroy();
    timer.shutdownNow();
  }

  @Override
  protected URI start(InetSocketAddress address, ConnectionLimits limits) throws Exception {
    listener = new HttpListener("test port", address, limits);
    listener.protocol().setMinSpareThreads(1);
    listener.protocol().setMaxKeepAliveRequests(-1);
    listener.protocol().setAdapter(new EchoAdapter());
    listener.protocol().setUtilityExecutor(timer);
    listener.protocol().init();
    listener.protocol().start();
    return listener.url();
  }

  private static final class EchoAdapter implements Adapter {
    @Override
    public void service(Request request, Response response) throws IOException {
      if (request.getAttribute(HttpListener.BODY_FAILURE) instanceof ClientErrorException failure) {
        response.setStatus(failure.status());
        return;
      }
      byte[] body =
          switch (request.requestURI().toString()) {
            case "/large" -> new byte[1 << 20];
            case "/page" -> new byte[4096];
            default -> readBody(request);
          };
      response.setContentLength(body.length);
      response.doWrite(ByteBuffer.wrap(body));
    }

    private static byte[] readBody(Request request) throws IOException {
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      InputBuffer input = new InputBuffer(request);
      for (int next = input.readByte(); next >= 0; next = input.readByte()) {
        body.write(next);
      }
      return body.toByteArray();
    }

    @Override
    public boolean prepare(Request request, Response response) {
      return true;
    }

    @Override
    public boolean asyncDispatch(Request request, Response response, SocketEvent event) {
      return false;
    }

    @Override
    public void log(Request request, Response response, long nanos) {}

    @Override
    public void checkRecycled(Request request, Response response) {}

    @Override
    public String getDomain() {
      return null;
    }
  }
}
