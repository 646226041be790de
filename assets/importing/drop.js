// Files and folders may be dropped anywhere on the page.
"use strict";
{
  const { data } = window.graphlode;
  const MOST_FOUND = 1000; // Past what the server takes, so that it is the one to explain.
  let entered = 0;

  async function filesIn(entry, found) {
    if (entry.isFile) return void found.push(await new Promise((...settle) => entry.file(...settle)));
    const reader = entry.createReader();
    for (let inner; (inner = await new Promise((...settle) => reader.readEntries(...settle))).length; ) {
      for (const one of inner) if (!one.name.startsWith(".") && found.length < MOST_FOUND) await filesIn(one, found);
    }
  }

  async function droppedFiles(transfer) {
    // The items can be read only while the event lasts.
    const items = [...transfer.items].filter((item) => item.kind === "file");
    const dropped = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
    const found = [];
    for (const [entry, file] of dropped) entry?.isDirectory ? await filesIn(entry, found) : found.push(file);
    return found;
  }

  function onFiles(type, handle) {
    const listener = (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      handle(event);
      document.documentElement.toggleAttribute("data-dropping", entered > 0);
    };
    window.addEventListener(type, listener, { capture: true });
  }

  onFiles("dragenter", () => entered++);
  onFiles("dragleave", () => (entered = Math.max(0, entered - 1)));
  onFiles("dragover", (event) => (event.dataTransfer.dropEffect = "copy"));
  onFiles("drop", (event) => {
    entered = 0;
    droppedFiles(event.dataTransfer).then(
      (files) => data.show("import", files),
      () => window.graphlode.view.say("That folder cannot be read. Drop its files instead."),
    );
  });
}
