// A plain static host for dist/, as a teacher's web space would be.

import { once } from "node:events";
import { cp, mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import sirv from "sirv";

export const DIST = fileURLToPath(new URL("../../../dist", import.meta.url));

/** The address of the whole tool in one file. */
export const SINGLE_FILE = pathToFileURL(join(DIST, "lqsplit.html")).href;

const SUB_PATH = "courses/control/lqsplit";

export interface Site {
  /** The address of the page, ending in a slash. */
  url: string;
  /** The copy of dist/ that is served. */
  folder: string;
  close(): Promise<void>;
}

/** Serves a copy of dist/ under a sub-path, on a free port of the loopback interface. */
export async function serveSite(headers: Record<string, string> = {}): Promise<Site> {
  const root = await mkdtemp(join(tmpdir(), "lqsplit-"));
  const folder = join(root, SUB_PATH);
  await cp(DIST, folder, { recursive: true });

  // `dev` looks at the disk on each request, so that tests can add files.
  const files = sirv(root, { dev: true, etag: true });
  const server = createServer((request, response) => {
    response.setHeaders(new Map(Object.entries(headers)));
    // Browsers ask for this unbidden on pages that name no icon.
    if (request.url === "/favicon.ico") response.writeHead(204).end();
    else files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${String((server.address() as AddressInfo).port)}/${SUB_PATH}/`,
    folder,
    async close() {
      server.close().closeAllConnections();
      await rm(root, { recursive: true });
    },
  };
}
