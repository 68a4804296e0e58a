// Acts when the page's own script cannot. The build puts this ahead of it, inline and in old syntax.

function explain(message: string): void {
  // The page's script starts by removing this element.
  const placeholder = document.querySelector("#app > noscript");
  if (!placeholder) return;
  const notice = document.createElement("p");
  notice.className = "message-page";
  notice.setAttribute("role", "alert");
  notice.textContent = message;
  placeholder.replaceWith(notice);
}

addEventListener(
  "error",
  (event: Event) => {
    if (event instanceof ErrorEvent) {
      explain(`lqsplit could not start in this browser (${event.message}). ${BROWSERS}`);
    } else if (event.target instanceof HTMLScriptElement) {
      // A sandboxed frame has no origin, and few hosts let it load their scripts. The single file loads none.
      if (origin === "null") location.replace(`lqsplit.html${location.hash}`);
      else
        explain("lqsplit did not load: it may have been updated, or the connection lost. Reload the page.");
    }
  },
  true,
);
