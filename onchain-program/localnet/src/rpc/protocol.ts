import { isInteger, parse, stringify } from "lossless-json";

/** The release of Agave whose answers these are modelled on. */
export const API_VERSION = "4.2.1";

export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly data?: unknown,
  ) {
    super(message);
  }
}

export function invalidParams(message: string): RpcError {
  return new RpcError(-32602, message);
}

/** Takes a request's `params`, in which every integer is a bigint. */
export type Method = (params: unknown) => unknown;
export type Methods = Record<string, Method>;

export function toJson(value: unknown): string {
  return stringify(value) as string;
}

/** Answers one request or a batch. Notifications get no answer. */
export function answer(methods: Methods, body: string): string | undefined {
  let request: unknown;
  try {
    request = parse(body, null, (digits) => (isInteger(digits) ? BigInt(digits) : Number(digits)));
  } catch {
    request = null;
  }
  if (request === null || typeof request !== "object") {
    return toJson(failure(null, new RpcError(-32700, "Parse error")));
  }
  if (!Array.isArray(request)) {
    const response = call(methods, request);
    return response && toJson(response);
  }
  const responses = request.flatMap((one) => call(methods, one) ?? []);
  return responses.length > 0 ? toJson(responses) : undefined;
}

function call(methods: Methods, request: unknown): object | undefined {
  const { jsonrpc, id, method, params } = Object(request) as Record<string, unknown>;
  if (jsonrpc !== "2.0" || typeof method !== "string") {
    return failure(id ?? null, new RpcError(-32600, "Invalid request"));
  }
  if (id === undefined) return undefined;
  try {
    const handler = Object.hasOwn(methods, method) ? methods[method] : undefined;
    if (!handler) throw new RpcError(-32601, "Method not found");
    return { jsonrpc, result: handler(params), id };
  } catch (error) {
    if (error instanceof RpcError) return failure(id, error);
    console.error(`${method} failed:`, error);
    return failure(id, new RpcError(-32603, "Internal error"));
  }
}

function failure(id: unknown, { code, message, data }: RpcError): object {
  return { jsonrpc: "2.0", error: { code, message, data }, id };
}
