package dev.ratectl.rules.replay.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * The bytes of an xz file, in which a chunk that is cut off states the size that it really has. The
 * library decodes none of a chunk unless it gets as many bytes as the chunk states, and one chunk
 * can hold ten thousand lines. Only the first of several joined streams is followed.
 */
final class XzChunkInput extends BlockInputStream {
  private static final int STREAM_HEADER_BYTES = 12;
  private static final int CHECK_TYPE_OFFSET = 7;
  private static final int MAX_CHUNK_BYTES = 6 + (1 << 16);

  /** A chunk's first byte tells its kind. Zero ends the block, and the next two are stored data. */
  private static final int COMPRESSED = 0x80;

  private static final int COMPRESSED_WITH_PROPERTIES = 0xC0;

  private enum Part {
    STREAM_HEADER,
    BLOCK_HEADER,
    CHUNK,
    REST
  }

  private final InputStream in;
  private final ByteBuffer part = ByteBuffer.allocate(MAX_CHUNK_BYTES).limit(0);
  private Part next = Part.STREAM_HEADER;
  private int checkBytes;
  private long position;
  private boolean cut;

  XzChunkInput(InputStream in) {
    this.in = in;
  }

  /** Returns whether the file ended inside the part that was read last. */
  boolean isCut() {
    return cut;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!part.hasRemaining() && !cut) {
      part.clear();
      switch (next) {
        case STREAM_HEADER -> readStreamHeader();
        case BLOCK_HEADER -> readBlockHeader();
        case CHUNK -> readChunk();
        case REST -> {}
      }
      part.flip();
    }
    if (!part.hasRemaining()) {
      return cut ? -1 : in.read(into, offset, length);
    }
    int count = Math.min(length, part.remaining());
    part.get(into, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void readStreamHeader() throws IOException {
    append(STREAM_HEADER_BYTES);
    int checkType = part.get(CHECK_TYPE_OFFSET) & 0x0F;
    checkBytes = checkType == 0 ? 0 : 4 << ((checkType - 1) / 3);
    next = Part.BLOCK_HEADER;
  }

  /** In place of a header's size, a zero starts the index, which follows the last block. */
  private void readBlockHeader() throws IOException {
    int size = firstByte();
    next = size == 0 ? Part.REST : Part.CHUNK;
    append(size == 0 ? 0 : 4 * size + 3);
  }

  private void readChunk() throws IOException {
    int kind = firstByte();
    if (kind == 0) {
      append(Math.floorMod(-position, 4) + checkBytes);
      next = Part.BLOCK_HEADER;
      return;
    }
    int sizeOffset = kind >= COMPRESSED ? 3 : 1;
    append(sizeOffset + (kind >= COMPRESSED_WITH_PROPERTIES ? 2 : 1));
    int found = cut ? 0 : append(part.getChar(sizeOffset) + 1);
    if (found > 0) {
      part.putChar(sizeOffset, (char) (found - 1));
    }
  }

  private int firstByte() throws IOException {
    return append(1) == 1 ? Byte.toUnsignedInt(part.get(0)) : 0;
  }

  private int append(int wanted) throws IOException {
    int count = in.readNBytes(part.array(), part.position(), wanted);
    part.position(part.position() + count);
    position += count;
    cut |= count < wanted;
    return count;
  }
}
