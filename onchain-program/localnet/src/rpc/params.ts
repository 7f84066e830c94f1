// Readers that turn a request's JSON into typed values, and reject invalid input with Agave's
// messages.
import bs58 from "bs58";
import { invalidParams, RpcError, toJson, type Method } from "./protocol.ts";

export type Reader<T> = ((value: unknown) => T) & { optional?: true };
type Read<Readers> = { [K in keyof Readers]: Readers[K] extends Reader<infer T> ? T : never };

/** A method whose positional parameters are read by `readers`. */
export function method<const Readers extends Reader<unknown>[]>(
  readers: Readers,
  handle: (...params: Read<Readers>) => unknown,
): Method {
  const required = readers.filter((reader) => !reader.optional).length;
  return (params) => {
    const given = params ?? [];
    if (!Array.isArray(given)) throw invalidParams("`params` should be an array");
    if (given.length < required) {
      throw invalidParams(`\`params\` should have at least ${required} argument(s)`);
    }
    if (given.length > readers.length) throw tooManyParams(given, required, readers.length);
    return handle(...(readers.map((read, i) => read(given[i])) as Read<Readers>));
  };
}

function tooManyParams(given: unknown[], min: number, max: number): RpcError {
  if (max === 0)
    return new RpcError(
      -32602,
      "Invalid parameters: No parameters were expected",
      debugText(given),
    );
  if (min === max)
    return invalidValue(`invalid length ${given.length}, expected fewer elements in array`);
  return new RpcError(
    -32602,
    `Invalid parameters: Expected from ${min} to ${max} parameters.`,
    `"Got: ${given.length}"`,
  );
}

function debugText(given: unknown[]): string {
  const items = given.map(
    (item) => `${typeof item === "string" ? "String" : "Number"}(${toJson(item)})`,
  );
  return `Array([${items.join(", ")}])`;
}

export function invalidValue(why: string): RpcError {
  return invalidParams(`Invalid params: ${why}.`);
}

function wrongType(value: unknown, expected: string): RpcError {
  return invalidValue(`invalid type: ${kindOf(value)}, expected ${expected}`);
}

function kindOf(value: unknown): string {
  if (typeof value === "string") return `string ${JSON.stringify(value)}`;
  if (typeof value === "bigint") return `integer \`${value}\``;
  if (typeof value === "number") return `floating point \`${value}\``;
  if (typeof value === "boolean") return `boolean \`${value}\``;
  return Array.isArray(value) ? "sequence" : value ? "map" : "null";
}

export function text(value: unknown): string {
  if (typeof value !== "string") throw wrongType(value, "a string");
  return value;
}

export function flag(value: unknown): boolean {
  if (typeof value !== "boolean") throw wrongType(value, "a boolean");
  return value;
}

function unsigned(name: string, bits: bigint): Reader<bigint> {
  return (value) => {
    if (typeof value !== "bigint") throw wrongType(value, name);
    if (value >> bits) throw invalidValue(`invalid value: ${kindOf(value)}, expected ${name}`);
    return value;
  };
}

export const u64 = unsigned("u64", 64n);
export const u32 = (value: unknown) => Number(unsigned("u32", 32n)(value));
export const u8 = (value: unknown) => Number(unsigned("u8", 8n)(value));
export const usize = (value: unknown) => Number(unsigned("usize", 64n)(value));

function base58Of(size: number, maxLength: number, prefix: string): Reader<string> {
  return (value) => {
    const given = text(value);
    if (given.length > maxLength) throw invalidParams(`${prefix}WrongSize`);
    const bytes = bs58.decodeUnsafe(given);
    if (bytes?.length === size) return given;
    throw invalidParams(prefix + (bytes ? "WrongSize" : "Invalid"));
  };
}

export const address = base58Of(32, 44, "Invalid param: ");
export const signature = base58Of(64, 88, "Invalid param: ");
export const blockhash = base58Of(32, 44, "");

export function optional<T>(read: Reader<T>): Reader<T | undefined> {
  const reader = (value: unknown) =>
    value === null || value === undefined ? undefined : read(value);
  return Object.assign(reader, { optional: true as const });
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Reader<Choice> {
  return (value) => {
    if (choices.includes(text(value) as Choice)) return value as Choice;
    const expected = choices.map((choice) => `\`${choice}\``).join(", ");
    throw invalidValue(`unknown variant \`${text(value)}\`, expected one of ${expected}`);
  };
}

export function list<T>(read: Reader<T>, max = Infinity, things = "inputs"): Reader<T[]> {
  return (value) => {
    if (!Array.isArray(value)) throw wrongType(value, "a sequence");
    if (value.length > max) throw invalidParams(`Too many ${things} provided; max ${max}`);
    return value.map((item) => read(item));
  };
}

/** An object with these fields. Others are ignored. */
export function struct<Fields extends Record<string, Reader<unknown>>>(
  name: string,
  fields: Fields,
): Reader<Read<Fields>> {
  return (value) => {
    if (kindOf(value) !== "map") throw wrongType(value, `struct ${name}`);
    const given = value as Record<string, unknown>;
    const entries = Object.entries(fields).map(([field, read]) => {
      if (!read.optional && !(field in given)) throw invalidValue(`missing field \`${field}\``);
      return [field, read(given[field])];
    });
    return Object.fromEntries(entries) as Read<Fields>;
  };
}

/** A method's trailing object of settings. It may be left out, and so may each of its fields. */
export function settings<Fields extends Record<string, Reader<unknown>>>(
  name: string,
  fields: Fields,
): Reader<Partial<Read<Fields>>> {
  const lenient = Object.entries(fields).map(([field, read]) => [field, optional(read)]);
  const read = struct(name, Object.fromEntries(lenient) as Fields);
  return Object.assign((value: unknown) => read(value ?? {}), { optional: true as const });
}
