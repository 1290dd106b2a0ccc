// The real service, on a free port, with the bundled models and no database.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export async function startService(binary) {
  const child = spawn(binary, ["serve", "--listen", "127.0.0.1:0"], {
    env: {},
    stdio: ["ignore", "ignore", "pipe"],
  });
  const log = [];
  const origin = await new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", () => reject(new Error(`the service stopped:\n${log.join("\n")}`)));
    createInterface(child.stderr).on("line", (line) => {
      log.push(line);
      const address = /listening on (http:\/\/[\d.:]+)/.exec(line);
      if (address) resolve(address[1]);
    });
  });
  const closed = once(child, "close");
  return {
    origin,
    async stop() {
      child.kill();
      await closed;
    },
  };
}
