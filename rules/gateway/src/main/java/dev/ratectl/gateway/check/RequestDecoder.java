package dev.ratectl.gateway.check;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.util.AsciiString;
import java.util.List;

/**
 * Netty's decoder, held to one request at a time. What a client pipelines stays undecoded until the
 * request before it is answered, and no more is read meanwhile. That keeps the answers in order,
 * and a connection's memory small.
 */
final class RequestDecoder extends HttpRequestDecoder {
  /** Caddy and Traefik pass on all of a client's headers, cookies included. */
  private static final int MAX_HEAD_BYTES = 64 * 1024;

  private static final int MAX_HEADERS = 256;

  /** Netty keeps a buffer as long as the longest line that it has met. */
  private static final int MAX_KEPT_LINE_BYTES = 8 * 1024;

  private static final HttpDecoderConfig CONFIG =
      new HttpDecoderConfig()
          .setMaxInitialLineLength(MAX_HEAD_BYTES)
          .setMaxHeaderSize(MAX_HEAD_BYTES)
          // A line of the head may end in a bare LF. A line of a chunked body still may not.
          .setStrictLineParsing(false);

  private boolean paused;
  private long requestBytes;
  private int headerCount;

  RequestDecoder() {
    super(CONFIG);
  }

  /** Returns whether any of the current request has arrived. */
  boolean hasBegunRequest() {
    return requestBytes > 0 || actualReadableBytes() > 0;
  }

  /** Netty limits the request line and the headers separately. Ask when the headers are decoded. */
  boolean isHeadTooLong() {
    return requestBytes > MAX_HEAD_BYTES;
  }

  /**
   * Stops decoding until {@link #resume}, and returns the decoder to resume. After a large request
   * that is a new one, so that thousands of idle connections do not each keep a large buffer.
   */
  RequestDecoder pause(Channel channel) {
    paused = true;
    if (requestBytes <= MAX_KEPT_LINE_BYTES) {
      return this;
    }
    RequestDecoder fresh = new RequestDecoder();
    fresh.paused = true;
    channel.pipeline().replace(this, null, fresh);
    return fresh;
  }

  /** Goes on to the next request. It must not be called from within a read. */
  void resume(Channel channel) {
    paused = false;
    requestBytes = 0;
    headerCount = 0;
    if (actualReadableBytes() > 0) {
      channel.pipeline().fireChannelRead(Unpooled.EMPTY_BUFFER);
    }
    // Those bytes may have held a whole request, which has paused the decoder again.
    if (!paused) {
      channel.config().setAutoRead(true);
    }
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf bytes, List<Object> decoded)
      throws Exception {
    if (paused) {
      context.channel().config().setAutoRead(false);
      return;
    }
    int start = bytes.readerIndex();
    super.decode(context, bytes, decoded);
    requestBytes += bytes.readerIndex() - start;
  }

  /** The superclass asks for more bytes whenever a read gave no message, even while paused. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) throws Exception {
    if (paused) {
      discardSomeReadBytes();
    } else {
      super.channelReadComplete(context);
    }
  }

  /**
   * Netty gives a GET with {@code Sec-WebSocket-Key1} and {@code Sec-WebSocket-Key2} a body of
   * eight bytes. A proxy passes those headers on, and the bytes would come out of its next check.
   */
  @Override
  protected boolean isContentAlwaysEmpty(HttpMessage head) {
    return !head.headers().contains(HttpHeaderNames.CONTENT_LENGTH)
        && !head.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
  }

  /** Counts headers as they arrive, because 64 KiB of tiny ones would take megabytes of heap. */
  @Override
  protected AsciiString splitHeaderName(byte[] line, int start, int length) {
    if (++headerCount > MAX_HEADERS) {
      throw new TooLongHttpHeaderException();
    }
    return super.splitHeaderName(line, start, length);
  }
}
