import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect } from "node:util";
import * as web3 from "@solana/web3.js";
import { Client, type Json } from "../client.ts";
import { Localnet, temporaryFolder } from "../node.ts";

const url = process.env.RATECTL_TEST_RPC_URL;
assert.ok(url, "Set RATECTL_TEST_RPC_URL to a running solana-test-validator.");
const validator = new Client(url);
const localnet = await Localnet.start(temporaryFolder());
after(() => localnet.stop());

/** Fields that depend on when and where a request ran. Only their types are compared. */
const VARYING = new Set([
  ...["slot", "contextSlot", "absoluteSlot", "slotIndex", "blockHeight", "lastValidBlockHeight"],
  ...["blockTime", "blockhash", "recentBlockhash", "transactionIndex", "transactionCount"],
  ...["confirmationStatus", "epoch", "apiVersion", "subscription"],
]);
const SIGNATURE = /\b[1-9A-HJ-NP-Za-km-z]{86,88}\b/g;

export interface Run {
  node: Client;
  /** The same key on both nodes for each name. */
  key(name: string): web3.Keypair;
  /** Keeps an answer for the comparison. */
  note(label: string, answer: Json): void;
  /** Sends a request and keeps its answer. */
  ask(method: string, ...params: unknown[]): Promise<void>;
}

/** A test that runs the scenario on both nodes, and expects the same answers. */
export function testMatchesValidator(name: string, scenario: (run: Run) => Promise<void>): void {
  test(name, async () => {
    const keys = new Map<string, web3.Keypair>();
    const key = (keyName: string) => {
      if (!keys.has(keyName)) keys.set(keyName, web3.Keypair.generate());
      return keys.get(keyName) as web3.Keypair;
    };
    const answersOf = async (node: Client) => {
      const answers: [string, Json][] = [];
      const note = (label: string, answer: Json) =>
        void answers.push([label, withoutVaryingFields(answer)]);
      const ask = async (method: string, ...params: unknown[]) =>
        note(`${method} #${answers.length}`, await node.ask(method, ...params));
      await scenario({ node, key, note, ask });
      return answers;
    };

    const [actual, expected] = await Promise.all([answersOf(localnet), answersOf(validator)]);

    assert.ok(expected.length > 0);
    const found = expected.flatMap(([label, answer], i) =>
      differences(label, actual[i]?.[1], answer),
    );
    assert.equal(found.join("\n"), "");
  });
}

function withoutVaryingFields(value: Json): Json {
  if (typeof value === "string") return value.replace(SIGNATURE, "<signature>");
  if (Array.isArray(value)) return value.map(withoutVaryingFields);
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([field]) => field !== "confirmations")
      .map(([field, inner]) => [
        field,
        VARYING.has(field) ? typeof inner : withoutVaryingFields(inner),
      ]),
  );
}

function differences(path: string, actual: Json, expected: Json): string[] {
  if (actual && expected && typeof actual === "object" && typeof expected === "object") {
    const fields = new Set([...Object.keys(actual), ...Object.keys(expected)]);
    return [...fields].flatMap((at) => differences(`${path}.${at}`, actual[at], expected[at]));
  }
  const show = (value: Json) =>
    inspect(value, { depth: null, breakLength: Infinity, compact: true });
  return actual === expected ? [] : [`${path}: ${show(actual)}, but Agave ${show(expected)}`];
}
