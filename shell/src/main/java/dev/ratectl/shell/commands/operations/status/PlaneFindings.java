package dev.ratectl.shell.commands.operations.status;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code doctor} found out about one plane. */
record PlaneFindings(List<DoctorFinding> findings, @Nullable PauseReadiness pause) {
  static final PlaneFindings NOT_CONFIGURED = new PlaneFindings(List.of(), null);
}
