package dev.ratectl.rules.replay;

import dev.ratectl.rules.replay.source.ScratchFile;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Requests that wait in a scratch file, so that the files that they came from can be closed. */
final class SpilledRequests {
  private static final int END = -1;

  private final DataInputStream in;

  /** Writes every request, up to the first null. */
  SpilledRequests(Supplier<@Nullable PackedRequest> requests, ScratchFile scratch) {
    ScratchFile.Segment segment =
        scratch.append(
            bytes -> {
              DataOutputStream out = new DataOutputStream(bytes);
              for (PackedRequest each = requests.get(); each != null; each = requests.get()) {
                out.writeInt(each.bytes().length);
                out.writeLong(each.millis());
                out.writeInt(each.fileRank());
                out.write(each.bytes());
              }
              out.writeInt(END);
            });
    in = new DataInputStream(segment.open());
  }

  /** Returns the next request in the order of writing, or null at the end. */
  @Nullable PackedRequest next() {
    try {
      int length = in.readInt();
      return length == END
          ? null
          : new PackedRequest(in.readLong(), in.readInt(), in.readNBytes(length));
    } catch (IOException e) {
      throw ScratchFile.failure(e);
    }
  }
}
