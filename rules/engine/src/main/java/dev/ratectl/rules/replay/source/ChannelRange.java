package dev.ratectl.rules.replay.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads part of a file. It neither moves nor closes the channel, so several can share one. */
class ChannelRange extends BlockInputStream {
  private final FileChannel channel;
  private final long end;
  private long position;

  ChannelRange(FileChannel channel, long start, long end) {
    this.channel = channel;
    this.position = start;
    this.end = end;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (position == end) {
      return -1;
    }
    int wanted = (int) Math.min(length, end - position);
    int count = channel.read(ByteBuffer.wrap(into, offset, wanted), position);
    if (count < 0) {
      throw new IOException("it became shorter while it was being read");
    }
    position += count;
    return count;
  }
}
