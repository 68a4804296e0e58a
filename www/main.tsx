import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/workbench.css";
import "./styles/explore.css";
import "./styles/embed.css";
import "./styles/projector.css";

import { render } from "preact";
import { App } from "./shell/App.tsx";
import { MessagePage } from "./shell/MessagePage.tsx";
import { Router } from "./navigation/router.ts";
import { messageOf } from "./ui/format.ts";
import { loadWasm } from "./wasm.ts";

async function start(root: HTMLElement): Promise<void> {
  render(<MessagePage headline="Loading…" waiting />, root);
  try {
    await loadWasm();
  } catch (error) {
    render(<MessagePage headline="lqsplit cannot run here" message={messageOf(error)} />, root);
    return;
  }
  render(<App router={new Router()} />, root);
}

const root = document.getElementById("app");
if (root) {
  root.replaceChildren();
  void start(root);
}
