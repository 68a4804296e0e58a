import type { ComponentChildren, JSX } from "preact";
import { Tex } from "../../math/Tex.tsx";

const DISPLAY = /\$\$([^$]+)\$\$/;
/** A formula with the punctuation that follows it, bold text, or a link within the site or to a secure one. */
const MARKUP = /\$([^$]+)\$([.,:;?)]*)|\*\*(.+?)\*\*|\[([^\]]+)\]\((#[^)\s]*|https:\/\/[^)\s]+)\)/gs;

/** One line of text with `$formulas$`, `**bold**` and `[links](#…)`. Anything else stays text. */
export function Inline({ text }: { text: string }): JSX.Element {
  const parts: ComponentChildren[] = [];
  let end = 0;
  for (const match of text.matchAll(MARKUP)) {
    const [whole, tex, punctuation, bold, words, href] = match;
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
      parts.push(bold === undefined ? <a href={href}>{words}</a> : <strong>{bold}</strong>);
    }
  }
  return <>{[...parts, text.slice(end)]}</>;
}

/** Paragraphs, split at blank lines, with `$$formulas$$` on lines of their own. */
export function Prose({ text }: { text: string }): JSX.Element {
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
