import type { ComponentChildren, JSX } from "preact";

interface Props {
  before: ComponentChildren;
  after?: ComponentChildren;
  children: ComponentChildren;
}

/** Text beside an exhibit. On a narrow screen the exhibit comes between the two parts of the text. */
export function Layout({ before, after, children }: Props): JSX.Element {
  return (
    <div class="teach">
      <div class="teach-text">{before}</div>
      <div class="teach-exhibit">{children}</div>
      <div class="teach-text">{after}</div>
    </div>
  );
}
