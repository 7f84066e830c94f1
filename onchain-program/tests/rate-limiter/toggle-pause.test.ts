import { describe, it } from "node:test";
import { refused, succeeds } from "../harness/expect.ts";
import { itRejectsInvalidCalls, programOwned } from "../harness/guards.ts";
import { Limiter } from "./limiter.ts";

describe("toggle_pause", () => {
  const guarded = Limiter.running();
  itRejectsInvalidCalls(guarded.togglePause(), {
    global_config: programOwned,
    admin: guarded.everyoneBut(guarded.admin),
  });

  it("pauses, and resumes when it is sent again", () => {
    const limiter = Limiter.running();
    succeeds(limiter.togglePause());
    refused(limiter.consume(), "ProgramPaused");
    succeeds(limiter.togglePause(), limiter.consume());
  });
});
