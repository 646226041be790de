// Starts the page once Dash has rendered it.
"use strict";
{
  const { painter, state } = window.graphlode.pageParts;
  const root = document.documentElement;
  const THEME_KEY = "mantine-color-scheme-value";

  if (!["light", "dark"].includes(localStorage.getItem(THEME_KEY))) {
    localStorage.setItem(THEME_KEY, matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  }
  let theme = (root.dataset.mantineColorScheme = localStorage.getItem(THEME_KEY));

  function followTheme() {
    if (theme !== root.dataset.mantineColorScheme) painter.request(); // Charts carry their colours.
    theme = root.dataset.mantineColorScheme;
  }

  const waiting = new MutationObserver(() => {
    if (!document.querySelector("#painted")) return;
    waiting.disconnect();
    painter.start();
    state.start(JSON.parse(document.querySelector("#shell").dataset.config));
    new MutationObserver(followTheme).observe(root, { attributeFilter: ["data-mantine-color-scheme"] });
  });
  waiting.observe(document.body, { childList: true, subtree: true });
}
