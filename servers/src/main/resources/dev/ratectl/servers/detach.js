// Starts a server in a session of its own and prints its pid. Java cannot do that, and macOS has no
// setsid. Without it, Ctrl-C at the prompt or a closed terminal would end the server too.
const [log, command, ...args] = process.argv.slice(1);
const output = require("node:fs").openSync(log, "w");
const server = require("node:child_process").spawn(command, args, {
  detached: true,
  stdio: ["ignore", output, output],
});
server.on("spawn", () => console.log(String(server.pid)));
server.on("error", (error) => {
  console.log(error.message);
  process.exitCode = 1;
});
server.unref();
