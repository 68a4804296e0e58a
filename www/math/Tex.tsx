import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { typeset } from "./typeset.ts";

export function Tex({ tex, display = false }: { tex: string; display?: boolean }): JSX.Element {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (element.current) void typeset(element.current, tex, { display });
  }, [tex, display]);
  return <span class="tex" ref={element} />;
}
