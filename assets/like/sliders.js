// The sliders of the feature weights. They are painted with the answer, so one listener serves them all.
"use strict";
{
  const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -100, End: 100 };
  let dragged = null; // The feature, since painting may replace its slider in mid-drag.

  const featureOf = (slider) => slider.closest(".like-weight").dataset.feature;
  const sliderOf = (feature) => [...document.querySelectorAll(".like-slider")].find((one) => featureOf(one) === feature);

  function show(slider, percent) {
    const share = Math.max(0, Math.min(100, Math.round(percent)));
    slider.style.setProperty("--share", `${share}%`);
    slider.ariaValueNow = share;
    return share;
  }

  function choose(slider, percent) {
    const { view } = window.graphlode;
    view.put("like.weights", { ...view.get().like?.weights, [featureOf(slider)]: show(slider, percent) / 100 });
  }

  function follow(event, apply) {
    const slider = dragged === null ? null : sliderOf(dragged);
    if (!slider) return;
    const { left, width } = slider.getBoundingClientRect();
    apply(slider, (100 * (event.clientX - left)) / width);
  }

  document.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.target.matches?.(".like-slider")) return;
    dragged = featureOf(event.target);
    event.target.setPointerCapture(event.pointerId);
    follow(event, show);
  });
  document.addEventListener("pointermove", (event) => follow(event, show));
  document.addEventListener("pointercancel", () => (dragged = null));
  document.addEventListener("pointerup", (event) => {
    follow(event, choose);
    dragged = null;
  });
  // Captured, so that the page does not also step to another group.
  document.addEventListener(
    "keydown",
    (event) => {
      if (!event.target.matches?.(".like-slider") || !(event.key in STEPS)) return;
      event.preventDefault();
      choose(event.target, Number(event.target.ariaValueNow) + STEPS[event.key]);
    },
    true,
  );
}
