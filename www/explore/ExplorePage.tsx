import { useComputed, useSignal, type ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { ExportMenu } from "../share/ExportMenu.tsx";
import type { Router } from "../navigation/router.ts";
import { Icon } from "../ui/Icon.tsx";
import { lazy } from "../ui/lazy.tsx";
import { Findings } from "../workbench/Findings.tsx";
import { ParameterSliders } from "../workbench/ParameterSliders.tsx";
import { PlotArea } from "../workbench/PlotArea.tsx";
import { StatusBar } from "../workbench/StatusBar.tsx";
import { Alert } from "./Alert.tsx";
import { BeatLink } from "./BeatLink.tsx";
import { DropZone } from "./DropZone.tsx";
import { chooseFile, openFile } from "../workspace/files.ts";
import { FinalTimeButton } from "./FinalTimeButton.tsx";
import { GainsButton } from "./GainsButton.tsx";
import { NextStep } from "./NextStep.tsx";
import { OverlayButtons } from "./OverlayButtons.tsx";
import { ResetButton } from "./ResetButton.tsx";
import { SolverSection } from "./SolverSection.tsx";
import { Statement } from "./Statement.tsx";
import { UndoButtons } from "./UndoButtons.tsx";
import { WaysOn, Welcome } from "./Welcome.tsx";
import { openText } from "../workspace/texts.ts";
import { tabFor, type Workspace } from "../workspace/workspace.ts";

const Editor = lazy(async () => (await import("../editor/Editor.tsx")).Editor);
const Gains = lazy(async () => (await import("../gains/GainsSection.tsx")).GainsSection);
const Gallery = lazy(async () => (await import("../gallery/Gallery.tsx")).Gallery);
const Report = lazy(async () => (await import("./Report.tsx")).Report);

interface Props {
  workspace: Workspace;
  router: Router;
}

interface PageProps extends Props {
  feedback: ReadonlySignal<string>;
}

/** The main view. It reads no signal that a drag changes: only the parts that show such things render again. */
export function ExplorePage({ workspace, router, feedback }: PageProps): JSX.Element {
  const { session, plotView, overlays, plots } = workspace;
  const editing = workspace.editor.value !== undefined;
  const hasResult = useComputed(() => session.result.value !== undefined).value;
  // Classes, since `:has()` on so large an element can restyle the whole page at each step of a slider.
  const modes = [
    editing && "editing",
    workspace.editor.value === "equations" && "in-equations",
    workspace.isWelcoming.value && "welcoming",
  ];
  const sidebar = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    scrollTo(0, 0);
    sidebar.current?.scrollTo(0, 0);
  }, [router.arrival.value, editing]);

  // Once the first plots are up, so that these open at once and outlast a lost connection.
  useEffect(() => {
    if (hasResult) for (const part of [Editor, Gallery]) part.preload();
  }, [hasResult]);

  return (
    <main id="main" class={["explore", ...modes].filter(Boolean).join(" ")} tabIndex={-1}>
      <div class="sidebar" ref={sidebar}>
        <SidebarTools workspace={workspace} router={router} />
        {editing ? (
          <Editor
            workspace={workspace}
            onOpenFile={() => {
              chooseFile(workspace, router);
            }}
          />
        ) : (
          <Overview workspace={workspace} router={router} />
        )}
      </div>
      <div class="stage">
        {editing && <Statement session={session} />}
        <StatusBar session={session} besideFinalTime={<FinalTimeButton workspace={workspace} />}>
          <NextStep workspace={workspace} />
          <GainsButton workspace={workspace} />
          <ExportMenu workspace={workspace} />
        </StatusBar>
        {workspace.showsGains.value && (
          <div class="gains-area">
            <Gains key={workspace.original.value} session={session} feedback={feedback} />
          </div>
        )}
        <PlotArea
          session={session}
          view={plotView}
          overlays={overlays}
          handle={plots}
          tools={<OverlayButtons workspace={workspace} />}
        />
        {editing && <Findings session={session} />}
        {hasResult && <Report session={session} />}
      </div>
      <Alert workspace={workspace} />
      <DropZone
        onFile={(file) => void openFile(file, workspace, router)}
        onText={(text) => {
          openText(text, workspace);
        }}
      />
    </main>
  );
}

function SidebarTools({ workspace, router }: Props): JSX.Element {
  const { editor, session } = workspace;
  const browsing = useSignal(false);
  const editing = editor.value !== undefined;
  return (
    <div class="sidebar-tools">
      <button type="button" class="button" onClick={() => (browsing.value = true)}>
        <Icon name="gallery" />
        Examples
      </button>
      <button
        type="button"
        class={editing ? "button primary" : "button"}
        onClick={() => {
          // What the greeting says may not be true of the edited problem.
          if (workspace.isWelcoming.peek()) workspace.endWelcome();
          editor.value = editing ? undefined : tabFor(session);
        }}
      >
        <Icon name={editing ? "check" : "edit"} />
        {editing ? "Done" : "Edit"}
      </button>
      <div class="undo">
        <UndoButtons session={session} />
        <ResetButton workspace={workspace} />
      </div>
      {browsing.value && (
        <Gallery workspace={workspace} router={router} onClose={() => (browsing.value = false)} />
      )}
    </div>
  );
}

function Overview({ workspace, router }: Props): JSX.Element {
  const { session, title } = workspace;
  const about = useComputed(() => session.description.value?.description).value;
  const isWelcoming = workspace.isWelcoming.value;
  return (
    <>
      <div class="about">
        <h1>{title}</h1>
        {isWelcoming ? <Welcome workspace={workspace} /> : about && <p>{about}</p>}
      </div>
      <ParameterSliders session={session} />
      <div class="ways-on">
        <BeatLink session={session} router={router} />
        {isWelcoming && <WaysOn workspace={workspace} />}
      </div>
      {!isWelcoming && <SolverSection session={session} />}
      <Findings session={session} />
      {!isWelcoming && (
        <div class="problem-section">
          <Statement session={session} />
        </div>
      )}
    </>
  );
}
