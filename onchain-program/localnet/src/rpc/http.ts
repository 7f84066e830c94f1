import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { answer, type Methods } from "./protocol.ts";

export const MAX_REQUEST_BYTES = 50 * 1024;

export function httpServer(methods: Methods): Server {
  const server = createServer((request, response) => {
    if (request.method === "GET" && request.url === "/health") {
      reply(response, 200, "ok");
    } else if (request.method !== "POST") {
      reply(response, 405, "Used HTTP Method is not allowed. POST or OPTIONS is required\n");
    } else if (!/^application\/json/i.test(request.headers["content-type"] ?? "")) {
      const text =
        "Supplied content type is not allowed. Content-Type: application/json is required\n";
      reply(response, 415, text);
    } else {
      serve(methods, request, response);
    }
  });
  // Node would close an idle connection after 5 s, just as a client may be reusing it.
  server.keepAliveTimeout = 0;
  return server;
}

function serve(methods: Methods, request: IncomingMessage, response: ServerResponse): void {
  const chunks: Buffer[] = [];
  let size = 0;
  request.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_REQUEST_BYTES) chunks.push(chunk);
  });
  request.on("end", () => {
    if (size > MAX_REQUEST_BYTES) {
      reply(response, 413, "request body size exceeds allowed maximum");
    } else {
      const body = answer(methods, Buffer.concat(chunks).toString());
      reply(response, 200, body ? `${body}\n` : "", "application/json");
    }
  });
}

function reply(response: ServerResponse, status: number, body: string, type = "text/plain"): void {
  response.writeHead(status, {
    "content-type": `${type}; charset=utf-8`,
    "content-length": Buffer.byteLength(body),
  });
  response.end(body);
}
