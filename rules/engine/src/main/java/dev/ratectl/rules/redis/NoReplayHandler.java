package dev.ratectl.rules.redis;

import io.lettuce.core.RedisException;
import io.lettuce.core.protocol.CommandHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;

/**
 * Fails the commands in flight when a connection breaks, because they may have run. Lettuce 7 does
 * that itself. Lettuce 6 sends them again once it has reconnected, whatever its options say, so a
 * charge or a refund would count twice.
 */
final class NoReplayHandler extends ChannelInboundHandlerAdapter {
  private final CommandHandler commands;

  private NoReplayHandler(CommandHandler commands) {
    this.commands = commands;
  }

  static void addTo(ChannelPipeline pipeline) {
    ChannelHandlerContext lettuce = pipeline.context(CommandHandler.class);
    pipeline.addBefore(
        lettuce.name(), null, new NoReplayHandler((CommandHandler) lettuce.handler()));
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    var inFlight = commands.drainQueue();
    // Lettuce goes first, so that it refuses any command that a failure's callback sends.
    context.fireChannelInactive();
    inFlight.forEach(
        command -> command.completeExceptionally(new RedisException("Connection disconnected")));
  }
}
