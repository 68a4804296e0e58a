/** Names the tab, and with it the entry in the browser's history and any bookmark. */
export function setTitle(title: string | null | undefined): void {
  const name = title ? `${title} · lqsplit` : "lqsplit";
  if (document.title !== name) document.title = name;
}
