/** Where a lesson's text comes from, and where it goes. */

import { lessonOfFile } from "#wasm";
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { linkTo } from "../../navigation/address.ts";
import type { Route } from "../../navigation/route.ts";
import { CopyButton } from "../../share/CopyButton.tsx";
import { download } from "../../share/exports.ts";
import { ANY_SEED } from "../../share/seed.ts";
import { ShareDialog } from "../../share/ShareDialog.tsx";
import { messageOf } from "../../ui/format.ts";
import { Icon } from "../../ui/Icon.tsx";
import { allLessons } from "../lessons/library.ts";
import { drafts, nameOf, type Draft } from "./drafts.ts";
import { TEMPLATE } from "./template.ts";

/** More than Rust accepts, so that it is the one to refuse, and a film is not read to its end. */
const MOST_BYTES = 4 << 20;

type Start = Partial<Draft> & { text: string };

interface OpenProps {
  /** Of the draft that is being edited. */
  id: string;
  onOpen: (start: Start) => void;
  onRefused: (message: string) => void;
}

export function Open({ id, onOpen, onRefused }: OpenProps): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const groups: [string, (Start & { name: string })[]][] = [
    ["New", [{ name: "The template", text: TEMPLATE }]],
    [
      "Your other drafts",
      drafts().flatMap((draft) => (draft.id === id ? [] : { ...draft, name: nameOf(draft.text) })),
    ],
    [
      "A copy of",
      allLessons().flatMap(({ lesson }) => (lesson ? { name: lesson.title, text: lesson.source } : [])),
    ],
  ];

  async function read(file: File): Promise<void> {
    try {
      onOpen({ text: lessonOfFile(new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer())) });
    } catch (error) {
      onRefused(`${file.name}: ${messageOf(error)}`);
    }
  }

  return (
    <>
      <select
        aria-label="Start from"
        onChange={({ currentTarget: list }) => {
          const start = groups.flatMap(([, starts]) => starts)[list.selectedIndex - 1];
          list.selectedIndex = 0;
          if (start) onOpen(start);
        }}
      >
        <option>Start from…</option>
        {groups
          .filter(([, starts]) => starts.length > 0)
          .map(([label, starts]) => (
            <optgroup key={label} label={label}>
              {starts.map(({ name }, index) => (
                <option key={index}>{name}</option>
              ))}
            </optgroup>
          ))}
      </select>
      <button type="button" class="button" onClick={() => chooser.current?.click()}>
        <Icon name="folder" />
        Open a file
      </button>
      <input
        ref={chooser}
        type="file"
        accept=".toml,.txt"
        hidden
        onChange={({ currentTarget: input }) => {
          const file = input.files?.[0];
          if (file) void read(file);
          input.value = "";
        }}
      />
    </>
  );
}

interface HandOutProps {
  text: string;
  /** Absent while a mistake keeps the lesson from opening, since its link would be dead. */
  lesson: { id: string; varies: boolean } | undefined;
}

export function HandOut({ text, lesson }: HandOutProps): JSX.Element {
  const sharing = useSignal(false);
  const route: Route = { page: "lesson", id: lesson?.id, view: lesson?.varies ? { seed: ANY_SEED } : {} };
  return (
    <>
      <button
        type="button"
        class="button"
        onClick={() => {
          download(text, nameOf(text), { suffix: ".toml", type: "application/toml" });
        }}
      >
        <Icon name="download" />
        Download
      </button>
      <fieldset class="author-hand-out" disabled={!lesson}>
        <CopyButton
          label="Copy the students’ link"
          text={() => linkTo(route)}
          onRefused={() => (sharing.value = true)}
        />
        <button type="button" class="button primary" onClick={() => (sharing.value = true)}>
          <Icon name="qr" />
          Hand out
        </button>
      </fieldset>
      {sharing.value && lesson && (
        <ShareDialog route={route} varies={lesson.varies} onClose={() => (sharing.value = false)} />
      )}
    </>
  );
}
