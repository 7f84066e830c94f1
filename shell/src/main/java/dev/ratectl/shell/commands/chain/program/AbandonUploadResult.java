package dev.ratectl.shell.commands.chain.program;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramBuffer;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.shell.commands.chain.support.ChainChangeResult;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.chain.support.ReadCheck;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Invocation;
import org.jspecify.annotations.Nullable;

/** The result of {@code program deploy --abandon}, which closes the buffer of an open upload. */
record AbandonUploadResult(
    boolean changed,
    @Nullable String signature,
    boolean dryRun,
    String buffer,
    long lamports,
    long feeLamports,
    @Nullable ReadCheck readCheck)
    implements ChainChangeResult {

  static AbandonUploadResult run(Invocation call, DeployerKeys deployer, Address program) {
    ChainConnection chain = ChainConnection.of(call);
    ReadCheck.Planned<ProgramBuffer> planned =
        ReadCheck.plan(
            call,
            () -> ProgramBuffer.read(chain.rpc(), deployer, program),
            found -> !found.isOpen());
    ProgramBuffer buffer = planned.plan();
    buffer.explainHolder().ifPresent(call.console()::warn);
    String address = buffer.address().toString();
    long refund = buffer.isOpen() ? buffer.lamports() : 0;
    if (!buffer.isOpen() || call.isDryRun()) {
      return new AbandonUploadResult(
          false, null, call.isDryRun(), address, refund, planned.fee(), planned.check());
    }
    Draft closing = buffer.closeDraft().withMemo(call.reason().orElse(null));
    chain.confirmIfProtected("Close the buffer " + address + "?", text -> {});
    Receipt receipt = buffer.sendLast(chain.sender(), closing);
    long fee = receipt.execution().fee() + planned.fee();
    return new AbandonUploadResult(
        true, receipt.signature().toString(), false, address, refund, fee, planned.check());
  }

  @Override
  public void describe(TextOutput text) {
    if (lamports == 0) {
      text.paragraph("This key has no open upload for that program.");
    } else {
      text.paragraph(
          dryRun ? "Dry run: this would close" : "Closed",
          " the buffer ",
          buffer,
          ", for a refund of ",
          Lamports.asSol(lamports),
          ".");
    }
    ReadCheck.describe(text, readCheck, feeLamports);
    if (signature != null) {
      text.signature(signature);
    }
  }
}
