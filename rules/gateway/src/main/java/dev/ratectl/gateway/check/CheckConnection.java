package dev.ratectl.gateway.check;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.gateway.http.JsonBodyParser;
import dev.ratectl.rules.model.ClientAddress;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to the check port. It receives a request, waits for the answer, sends it, and only
 * then looks at the next. All of that runs on the connection's event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write or a close that fails ends the connection.
final class CheckConnection extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(CheckConnection.class);

  private enum State {
    IDLE,
    RECEIVING,
    DECIDING,
    SENDING
  }

  private final SocketChannel channel;
  private final CheckHandler handler;
  private final OpenConnections port;
  private final ClientAddress peer;
  private final RequestSyntax syntax = new RequestSyntax();
  private RequestDecoder decoder = new RequestDecoder();

  // The port's sweep reads these from its own thread.
  private volatile State state = State.IDLE;
  private volatile long idleSince = System.nanoTime();
  private volatile boolean used;

  /** The request whose body is arriving. */
  private @Nullable CheckRequest request;

  private boolean keepAlive;
  private boolean keepAliveByDefault;
  private boolean headOnly;

  CheckConnection(SocketChannel channel, CheckHandler handler, OpenConnections port) {
    this.channel = channel;
    this.handler = handler;
    this.port = port;
    peer = ClientAddress.of(channel.remoteAddress().getAddress());
    channel.pipeline().addLast(decoder, new HttpResponseEncoder());
  }

  boolean isIdle() {
    return state == State.IDLE;
  }

  long idleSince() {
    return idleSince;
  }

  boolean hasServedRequest() {
    return used;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    try {
      if (message instanceof HttpRequest head && isReading() && channel.isActive()) {
        onHead(head);
      }
      if (message instanceof HttpContent content && request != null) {
        onContent(request, content);
      }
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    startDeadlineIfUnfinished();
  }

  /** A request that arrives whole never joins the port's list, and so takes no lock. */
  private void startDeadlineIfUnfinished() {
    if (state == State.IDLE && decoder.hasBegunRequest() && channel.isActive()) {
      state = State.RECEIVING;
      port.senders().add(this);
    }
  }

  private boolean isReading() {
    return state == State.IDLE || state == State.RECEIVING;
  }

  private void onHead(HttpRequest head) {
    headOnly = head.method().equals(HttpMethod.HEAD);
    String path = decoder.isHeadTooLong() ? null : syntax.pathIfWellFormed(head);
    if (path == null) {
      // The decoder's own message is neither sent nor logged, because it may quote a token.
      keepAlive = false;
      stopReceiving();
      sendWhenReady(
          completedFuture(
              CheckResponse.problem(
                  400, "The request is not well-formed HTTP, or its headers are too long.")));
      return;
    }
    keepAlive = HttpUtil.isKeepAlive(head);
    keepAliveByDefault = head.protocolVersion().isKeepAliveDefault();
    request = new CheckRequest(peer, head, path);
    long length = HttpUtil.getContentLength(head, 0L);
    // A proxy may pass on the client's Expect header without its body.
    boolean awaitsPermission =
        HttpUtil.is100ContinueExpected(head)
            && (length > 0 || HttpUtil.isTransferEncodingChunked(head));
    if (length
        > (awaitsPermission ? JsonBodyParser.MAX_BYTES : JsonBodyParser.MAX_DISCARDED_BYTES)) {
      serveWithoutBody(request, ClientErrorException.tooLarge(JsonBodyParser.MAX_BYTES));
    } else if (awaitsPermission) {
      // The request counts as in flight before the client hears of it.
      startDeadlineIfUnfinished();
      channel.writeAndFlush(CheckResponse.proceed());
    }
  }

  private void onContent(CheckRequest arriving, HttpContent content) {
    if (content.decoderResult().isFailure()) {
      serveWithoutBody(arriving, ClientErrorException.incompleteBody());
    } else if (arriving.appendToBody(content.content()) > JsonBodyParser.MAX_DISCARDED_BYTES) {
      serveWithoutBody(arriving, ClientErrorException.tooLarge(JsonBodyParser.MAX_BYTES));
    } else if (content instanceof LastHttpContent) {
      serve(arriving);
    }
  }

  /** The routes still answer, since some need no body. The connection is then closed. */
  private void serveWithoutBody(CheckRequest unfinished, ClientErrorException failure) {
    keepAlive = false;
    unfinished.failBody(failure);
    serve(unfinished);
  }

  private void serve(CheckRequest received) {
    stopReceiving();
    CompletionStage<CheckResponse> response;
    try {
      response = handler.serve(received, channel.eventLoop());
    } catch (ClientErrorException refusal) {
      response = completedFuture(CheckResponse.problem(refusal.status(), refusal.detail()));
    } catch (RuntimeException unexpected) {
      response = failedFuture(unexpected);
    }
    sendWhenReady(response);
  }

  private void stopReceiving() {
    if (state == State.RECEIVING) {
      port.senders().remove(this);
    }
    state = State.DECIDING;
    request = null;
    decoder = decoder.pause(channel);
  }

  /** Even a response that is ready is sent later, so that the decoder is never re-entered. */
  private void sendWhenReady(CompletionStage<CheckResponse> answer) {
    answer.whenCompleteAsync(
        (response, failure) -> send(failure == null ? response : internalError(failure)),
        channel.eventLoop());
  }

  private static CheckResponse internalError(Throwable failure) {
    LOG.error("A check failed.", failure);
    return CheckResponse.problem(
        500, "An internal error occurred. See the gateway's log for the cause.");
  }

  private void send(CheckResponse response) {
    keepAlive &= !port.isDraining();
    if (!keepAlive || !keepAliveByDefault) {
      response.header("Connection", keepAlive ? "keep-alive" : "close");
    }
    ChannelFuture written = channel.writeAndFlush(response.toHttp(!headOnly));
    if (written.isDone()) {
      onSent(written.isSuccess());
      return;
    }
    state = State.SENDING;
    port.readers().add(this);
    written.addListener(
        done -> {
          port.readers().remove(this);
          onSent(done.isSuccess());
        });
  }

  private void onSent(boolean success) {
    if (!success || !keepAlive) {
      channel.close();
      return;
    }
    used = true;
    idleSince = System.nanoTime();
    state = State.IDLE;
    decoder.resume(channel);
    startDeadlineIfUnfinished();
  }

  /** A client may close its side as soon as it has sent its request, and still expect an answer. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      endInput(ClientErrorException.incompleteBody());
    }
  }

  private void endInput(ClientErrorException bodyFailure) {
    keepAlive = false;
    if (request != null) {
      serveWithoutBody(request, bodyFailure);
    } else if (isReading()) {
      channel.close();
    }
  }

  void cutOffSender() {
    runIfStill(State.RECEIVING, () -> endInput(ClientErrorException.lateBody()));
  }

  void cutOffReader() {
    runIfStill(
        State.SENDING,
        () -> {
          // Otherwise the kernel would keep the unread bytes after the socket is closed.
          channel.config().setOption(ChannelOption.SO_LINGER, 0);
          channel.close();
        });
  }

  void closeIfIdle() {
    runIfStill(State.IDLE, channel::close);
  }

  /** The port decides on another thread, and the client may have caught up since. */
  private void runIfStill(State expected, Runnable action) {
    long sinceRequest = idleSince;
    channel
        .eventLoop()
        .execute(
            () -> {
              if (state == expected && idleSince == sinceRequest && channel.isOpen()) {
                action.run();
              }
            });
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    request = null;
    port.senders().remove(this);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (!(failure instanceof IOException)) {
      LOG.error("A connection to the check port failed.", failure);
    }
    channel.close();
  }
}
