import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Explorer } from "../explore/explorer.ts";
import { CopyButton } from "../share/CopyButton.tsx";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { lazy } from "../ui/lazy.tsx";
import { projector, theme, toggleTheme } from "../ui/appearance.ts";
import logo from "./logo.svg";
import type { Page } from "../navigation/route.ts";
import type { Router } from "../navigation/router.ts";

const HelpDialog = lazy(async () => (await import("./HelpDialog.tsx")).HelpDialog);
const ShareDialog = lazy(async () => (await import("../share/ShareDialog.tsx")).ShareDialog);

const SECTIONS: Record<Page, string> = {
  explore: "Explore",
  feedback: "Feedback",
  lessons: "Lessons",
  lesson: "Lessons",
  algorithm: "Algorithm",
  geometry: "Algorithm",
  "gamma-study": "Algorithm",
  paper: "Paper",
  beat: "Explore",
};

export function Header({ router, explorer }: { router: Router; explorer: Explorer }): JSX.Element {
  const sharing = useSignal(false);
  const helping = useSignal(false);
  const route = router.current.value;
  const links: [Page, string][] = [
    ["explore", explorer.href("explore")],
    ["feedback", explorer.href("feedback")],
    ["lessons", "#lessons"],
    // A newcomer has chosen no problem, and the view has a more telling one of its own.
    ["algorithm", explorer.workspace.value?.isWelcoming.value ? "#algorithm" : explorer.href("algorithm")],
    ["paper", "#paper"],
  ];
  return (
    <header class="header">
      <button type="button" class="button skip" onClick={() => document.getElementById("main")?.focus()}>
        Skip to the content
      </button>
      <span class="brand">
        <img src={logo} alt="" />
        lqsplit
      </span>
      <nav aria-label="Main">
        {links.map(([page, href]) => (
          <a
            key={page}
            href={href}
            aria-current={route && SECTIONS[route.page] === SECTIONS[page] ? "page" : undefined}
          >
            {SECTIONS[page]}
          </a>
        ))}
      </nav>
      <div class="header-tools">
        <CopyButton
          label="Copy link"
          quiet
          text={() => location.href}
          onRefused={() => (sharing.value = true)}
        />
        <button type="button" class="button quiet" disabled={!route} onClick={() => (sharing.value = true)}>
          <Icon name="qr" />
          <span>Share</span>
        </button>
        <button type="button" class="button quiet" onClick={() => (helping.value = true)}>
          <Icon name="help" />
          <span class="menu-label">Help</span>
        </button>
        <IconButton
          icon="projector"
          label="Projector mode"
          pressed={projector.value}
          onClick={() => (projector.value = !projector.value)}
        />
        <IconButton
          icon={theme.value === "dark" ? "sun" : "moon"}
          label={theme.value === "dark" ? "Light theme" : "Dark theme"}
          onClick={toggleTheme}
        />
      </div>
      {helping.value && <HelpDialog onClose={() => (helping.value = false)} />}
      {sharing.value && route && <ShareDialog route={route} onClose={() => (sharing.value = false)} />}
    </header>
  );
}
