// The system's WebKitGTK on a virtual display. It speaks only classic WebDriver, which Playwright does not.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

import { expect } from "@playwright/test";

import { webkitDriverPath } from "./browsers.ts";
import type { Point } from "./plots.ts";

export class WebKit {
  private readonly processes: ChildProcess[] = [];
  /** The driver's, and then the session's. */
  private address = "";

  async start(): Promise<void> {
    const screen = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x900x24"]);
    this.processes.push(screen);
    const [display] = (await once(screen.stdout, "data")) as [Buffer];
    const port = String(await freePort());
    const env = {
      ...process.env,
      DISPLAY: `:${display.toString().trim()}`,
      GDK_BACKEND: "x11",
      WEBKIT_DISABLE_COMPOSITING_MODE: "1",
    };
    this.processes.push(
      spawn(webkitDriverPath(), ["--host=127.0.0.1", `--port=${port}`], { env, stdio: "ignore" }),
    );
    this.address = `http://127.0.0.1:${port}`;
    await expect(() => this.send("GET", "/status")).toPass({ timeout: 60_000 });

    // Looking for an element waits so long for it to appear.
    const capabilities = { alwaysMatch: { timeouts: { implicit: 60_000, script: 120_000 } } };
    const { sessionId } = await this.send<{ sessionId: string }>("POST", "/session", { capabilities });
    this.address += `/session/${sessionId}`;
    await this.send("POST", "/window/rect", { width: 1366, height: 850 });
  }

  async close(): Promise<void> {
    try {
      await this.send("DELETE", "");
    } finally {
      for (const child of this.processes) child.kill();
    }
  }

  /** Loads a page afresh, even if only the fragment is new. */
  async goto(url: string): Promise<void> {
    for (const next of ["about:blank", url]) await this.send("POST", "/url", { url: next });
  }

  /** Waits for the first element that an XPath matches. */
  find(xpath: string): Promise<object> {
    return this.send("POST", "/element", { using: "xpath", value: xpath });
  }

  async click(xpath: string): Promise<void> {
    await this.send("POST", `/element/${String(Object.values(await this.find(xpath))[0])}/click`, {});
  }

  async enterFrame(): Promise<void> {
    await this.send("POST", "/frame", { id: await this.find("//iframe") });
  }

  /** Runs a function in the page, on the element that an XPath matches. */
  async evaluate<T>(xpath: string, action: (element: never) => T | Promise<T>): Promise<T> {
    const script = `return (${String(action)})(arguments[0])`;
    return this.send("POST", "/execute/sync", { script, args: [await this.find(xpath)] });
  }

  /** Pulls an element so many pixels with the mouse. */
  async drag(xpath: string, by: Point): Promise<void> {
    const actions = [
      { type: "pointerMove", origin: await this.find(xpath), x: 0, y: 0 },
      { type: "pointerDown", button: 0 },
      { type: "pointerMove", origin: "pointer", ...by },
      { type: "pointerUp", button: 0 },
    ];
    await this.send("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  }

  private async send<T>(method: string, path: string, body?: object): Promise<T> {
    const response = await fetch(this.address + path, { method, body: JSON.stringify(body) });
    const { value } = (await response.json()) as { value: T };
    if (!response.ok) throw new Error(`${path} ${JSON.stringify(body)}: ${JSON.stringify(value)}`);
    return value;
  }
}

/** The driver cannot choose one itself. */
async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
