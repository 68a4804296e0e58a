/** A lesson's text, which may be a stranger's. */

import type { ComponentChildren, JSX } from "preact";
import { Tex } from "../../math/Tex.tsx";
import "./prose.css";

const DISPLAY = /\$\$([^$]+)\$\$/;
/** A formula with the punctuation that follows it, bold text, or a link within the site or to a secure one. */
const MARKUP = /\$([^$]+)\$([.,:;?)]*)|\*\*(.+?)\*\*|\[([^[\]]+)\]\(((?:#|https:\/\/)[^)\s\]]*)\)/gs;

/** Several screens of it. A longer text is shown as it was typed, since its formulas would hold up the page. */
const MAX_LENGTH = 20_000;

export function formulasIn(text: string): string[] {
  if (text.length > MAX_LENGTH) return [];
  return text
    .split(DISPLAY)
    .flatMap((piece, place) =>
      place % 2 === 1 ? [piece] : [...piece.matchAll(MARKUP)].flatMap(([, tex]) => tex ?? []),
    );
}

/** A link that leaves the site says where to. The host is the browser's reading of it, so look-alike letters show. */
function Link({ href, words }: { href: string; words: string }): JSX.Element {
  if (href.startsWith("#")) return <a href={href}>{words}</a>;
  let host: string;
  try {
    ({ host } = new URL(href));
  } catch {
    return <>{words}</>;
  }
  return (
    <a class="outside" href={href} target="_blank" rel="noreferrer">
      <bdi>{words}</bdi> <bdi dir="ltr">({host})</bdi>
    </a>
  );
}

/** One line of text with `$formulas$`, `**bold**` and `[links](#…)`. Anything else stays text. */
export function Inline({ text }: { text: string }): JSX.Element {
  const parts: ComponentChildren[] = [];
  let end = 0;
  for (const match of text.length > MAX_LENGTH ? [] : text.matchAll(MARKUP)) {
    const [whole, tex, punctuation, bold, words = "", href = ""] = match;
    parts.push(text.slice(end, match.index));
    end = match.index + whole.length;
    if (tex !== undefined) {
      parts.push(
        <span class="formula">
          <Tex tex={tex} />
          {punctuation}
        </span>,
      );
    } else {
      parts.push(bold === undefined ? <Link href={href} words={words} /> : <strong>{bold}</strong>);
    }
  }
  return <>{[...parts, text.slice(end)]}</>;
}

/** Paragraphs, split at blank lines, with `$$formulas$$` on lines of their own. */
export function Prose({ text }: { text: string }): JSX.Element {
  if (text.length > MAX_LENGTH) return <p>{text}</p>;
  return (
    <>
      {text.split(DISPLAY).map((piece, place) =>
        place % 2 === 1 ? (
          <Tex key={piece} tex={piece} display />
        ) : (
          piece
            .split(/\n\s*\n/)
            .filter((paragraph) => paragraph.trim() !== "")
            .map((paragraph) => (
              <p key={paragraph}>
                <Inline text={paragraph} />
              </p>
            ))
        ),
      )}
    </>
  );
}
