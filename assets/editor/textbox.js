// The pattern as text, and the editor's one place for errors.
"use strict";
{
  const { dom, session, textbox } = window.graphlode.editorParts;
  const PAUSE_MS = 200;
  const ERROR_PAUSE_MS = 700; // Half-typed text is nearly always wrong, so say so only once typing stops.

  /** The faulty line around the place that an error names, with that place marked. */
  function excerpt(text, message) {
    const [, line, column] = message.match(/^Pattern, line (\d+), column (\d+)/) ?? [];
    const characters = [...(text.split("\n")[line - 1] ?? "")];
    if (!characters.length) return null;
    const at = column - 1;
    const part = (start, stop) => characters.slice(Math.max(0, start), stop).join("");
    const place = dom.make("mark", {}, part(at, at + 1) || " ");
    return dom.make("code", {}, at > 30 && "…", part(at - 30, at), place, part(at + 1, at + 14));
  }

  function mount(root) {
    const problem = dom.make("div", { id: "pattern-error", role: "alert", hidden: true });
    let [pending, errorTimer, visit, typedAt, shownError] = [null, null, Symbol(), -Infinity, null];
    const send = () => {
      clearTimeout(pending);
      pending = null;
      session.type(box.value, visit);
    };
    const box = dom.make("textarea", {
      id: "pattern-text",
      rows: 2,
      spellcheck: "false",
      autocapitalize: "off",
      placeholder: "The pattern as text, such as (a)--(b)",
      "aria-label": "Pattern text",
      "aria-describedby": problem.id,
      onfocus() {
        visit = Symbol();
        session.select(null);
      },
      oninput() {
        typedAt = performance.now();
        session.startTyping();
        clearTimeout(pending);
        pending = setTimeout(send, PAUSE_MS);
      },
      onblur: () => pending && send(),
    });
    root.querySelector("#editor-text").append(problem, box);

    function showError() {
      const { error } = session.state;
      if (error === shownError) return;
      shownError = error;
      problem.hidden = !error;
      box.ariaInvalid = String(Boolean(error));
      dom.refill(problem, error ? [dom.make("span", {}, error), excerpt(box.value, error)] : []);
    }

    session.watch(({ text, error }) => {
      if (text !== null && text !== box.value) box.value = text;
      clearTimeout(errorTimer);
      if (error) errorTimer = setTimeout(showError, typedAt + ERROR_PAUSE_MS - performance.now());
      else showError();
    });
  }

  Object.assign(textbox, { mount });
}
